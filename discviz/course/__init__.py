"""The course's exercises and their checkers. See docs/extending.md."""

from discviz.course.checking import Verdict, Wrong, check, exercise, numbers, require

__all__ = ["Verdict", "Wrong", "check", "exercise", "numbers", "require"]
