import pytest

from exgen.render import engine


@pytest.fixture(params=["system", "embedded"])
def each_engine(request, monkeypatch):
    if not {"system": engine.system_engine, "embedded": engine.embedded_engine}[request.param]():
        pytest.skip(f"there is no {request.param} pdflatex here")
    monkeypatch.setenv("EXGEN_TEX", request.param)
