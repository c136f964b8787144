"""§6 and Appendix C: ultrasparsifiers, which keep barely more than a spanning tree."""
