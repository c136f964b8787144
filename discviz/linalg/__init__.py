"""The linear algebra under the algorithms."""

from discviz.linalg.families import Family, isotropic

__all__ = ["Family", "isotropic"]
