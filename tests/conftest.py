from pathlib import Path

import pytest

SHARED = Path(__file__).resolve().parents[2] / "shared"


@pytest.fixture(scope="session")
def shared():
    """The folder of real files beside the checkout. Their licences keep them out of it."""
    if not (SHARED / "data").is_dir():
        pytest.skip("the real data files are not in ../shared")
    return SHARED
