"""Shares the papers of a class among several runs of TeX."""

from collections.abc import Iterator
from concurrent.futures import Future
from dataclasses import dataclass, field
from math import ceil
from pathlib import Path
from typing import Any

from exgen.course.progress import Progress
from exgen.files.banks import Front
from exgen.files.saving import save
from exgen.render.pdf import Pdf, Typesetter
from exgen.render.templates import PrintedPaper, Templates
from exgen.text import say

PAPERS_PER_RUN = 80
"""The most solutions, or marked papers, for one run of TeX. It takes twice as many statements."""
LEAST_PER_RUN = 10
"""Starting TeX and embedding its fonts costs as much as this many solutions."""


@dataclass
class Volume:
    """One long document, compiled in runs side by side while its later pages are still being written."""

    design: str
    name: str
    front: Front
    templates: Templates
    typesetter: Typesetter
    per_run: int = 1
    two_sided: bool = False
    papers: list[dict[str, Any]] = field(default_factory=list)
    jobs: list[Future[Pdf]] = field(default_factory=list)
    submitted: int = 0

    def preload(self, runs: int) -> None:
        preamble = self.templates.preamble(self.design, self.front, two_sided=self.two_sided)
        self.typesetter.preload(preamble, runs)

    def add(self, paper: PrintedPaper) -> None:
        self.papers.append(self.templates.typeset(paper, self.front.lang))
        if len(self.papers) - self.submitted == self.per_run:
            self.flush()

    def source(self, start: int = 0) -> str:
        return self.templates.fill(self.design, self.front, self.papers[start:], two_sided=self.two_sided)

    def flush(self) -> None:
        if self.submitted < len(self.papers):
            self.jobs.append(self.typesetter.submit(self.name, self.source(self.submitted)))
            self.submitted = len(self.papers)

    def saved_source(self) -> Path:
        """It ends the volume. A large class's papers are then no longer held while its PDFs are joined."""
        save(path := self.typesetter.folder / f"{self.name}.tex", self.source())
        self.papers.clear()
        return path

    def pdf(self, progress: Progress) -> Path:
        jobs = progress(self.jobs, len(self.jobs), say("commands.progress.typesetting"))
        parts = (job.result() for job in jobs)
        if len(self.jobs) == 1:
            [whole] = parts
            return whole.path
        from exgen.render.splitting import join_pdfs

        join_pdfs(parts, path := self.typesetter.folder / f"{self.name}.pdf", two_sided=self.two_sided)
        return path

    def single_papers(self) -> Iterator[bytes]:
        from exgen.render.splitting import papers_of

        return (pdf for job in self.jobs for pdf in papers_of(job.result()))


def run_size(papers: int, cores: int) -> int:
    """Runs of one size, and as many for each core, end together."""
    runs = cores * max(1, ceil(papers / (cores * PAPERS_PER_RUN)))
    return min(max(1, papers), PAPERS_PER_RUN, max(LEAST_PER_RUN, ceil(papers / runs)))
