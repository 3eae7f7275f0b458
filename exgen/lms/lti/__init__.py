"""The tool side of LTI 1.3, on PyJWT. It keeps no storage of its own."""
