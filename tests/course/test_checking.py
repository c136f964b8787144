import numpy as np
import pytest

from discviz import InputError
from discviz.course import check, exercise, numbers, require


@exercise("xx-double", wrong=[abs])
def double(answer):
    x = np.array([1.0, -2.0])
    found = numbers(answer(x), (2,))
    require(np.allclose(found, 2 * x), f"Twice {x} is not <{found}>.")
    return "Doubled."


def unfinished(x):
    raise NotImplementedError


def in_place(x):
    x *= 2
    return x


@pytest.mark.parametrize(
    ("answer", "status"),
    [
        (lambda x: list(x + x), "passed"),
        (in_place, "passed"),
        (abs, "wrong"),
        (lambda x: 2, "wrong"),
        (lambda x: x / 0, "wrong"),
        (lambda x: ["2", "-4"], "wrong"),
        (lambda x: [1, [2]], "wrong"),
        (lambda: 2, "error"),
        (..., "unattempted"),
        (lambda x: None, "unattempted"),
        (unfinished, "unattempted"),
    ],
)
def test_every_kind_of_answer_gets_a_verdict(answer, status):
    verdict = check("xx-double", answer)
    assert (verdict.status, bool(verdict)) == (status, status == "passed")


def test_an_exception_becomes_a_sentence_with_the_students_line():
    def broken(x):
        return x[5]

    message = check("xx-double", broken).message
    assert message.startswith("IndexError: index 5")
    assert message.endswith("in the line “return x[5]”.")


def test_a_counterexample_stays_text():
    assert "&lt;[1. 2.]&gt;" in check("xx-double", abs)._repr_html_()


def test_an_unknown_exercise_is_refused_with_the_known_ones():
    with pytest.raises(InputError, match="05-leverages"):
        check("05-leverage", 1)
