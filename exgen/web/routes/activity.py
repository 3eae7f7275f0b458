"""A student's own paper, reached from their course."""

import time
from dataclasses import dataclass
from fractions import Fraction
from typing import Any

from fastapi import APIRouter, Request
from fastapi.responses import Response
from markupsafe import Markup

from exgen.files.trees import convert
from exgen.web.jobs import studying
from exgen.web.jobs.packing import pack_tree
from exgen.web.pages import language, page
from exgen.web.passes import seat_of
from exgen.web.refusal import Refusal
from exgen.web.routes.practice import help_with, slots_in
from exgen.web.services import json_body, services_of
from exgen.web.store import papers
from exgen.web.store.papers import Standing, Verdict
from exgen.web.store.tables import Activity
from exgen.web.terms import Terms, stored_terms

router = APIRouter(include_in_schema=False)


@dataclass(frozen=True, slots=True)
class Desk:
    """One exercise of the visitor's paper."""

    activity: Activity
    terms: Terms
    standing: Standing
    place: int

    @property
    def packed(self) -> str:
        return pack_tree(self.standing.paper.exercises[self.place])

    @property
    def used(self) -> int:
        return len(self.standing.at(self.place))

    @property
    def is_unveiled(self) -> bool:
        return self.standing.member.teaches or self.terms.shows_solutions(self.used)

    @property
    def may_submit(self) -> bool:
        return self.standing.member.teaches or (
            self.terms.attempts_left(self.used) != 0 and not self.terms.is_past_deadline()
        )

    def earned(self, place: int) -> Fraction | None:
        best = self.standing.best(place)
        return Fraction(best.score) * self.terms.places[place].points if best else None


async def _desk(request: Request, place: int) -> Desk:
    services, (member, activity) = services_of(request), await seat_of(request)
    terms = stored_terms(activity.terms)
    if not 0 <= place < len(terms.places):
        raise Refusal(404, "not-found")
    standing = await services.read(papers.standing, activity.id, member.id)
    if standing is None:
        dealt = await services.search.run(studying.deal, terms.selections(), activity.seed, member.subject)
        standing = await services.write(papers.store_paper, activity.id, member.id, *dealt)
    return Desk(activity, terms, standing, place)


@router.get("/activity/{place}")
async def exercise(request: Request, place: int) -> Response:
    desk, lang, lane = await _desk(request, place), language(request), services_of(request).quick
    attempts, feedback = desk.standing.at(place), ""
    if attempts and desk.is_unveiled:
        feedback = await lane.run(
            studying.marked_work,
            desk.packed,
            attempts[-1].slots,
            lang,
            desk.terms.marking(),
            desk.terms.places[place].points,
        )
    view = await lane.run(studying.view, desk.packed, lang)
    return page(
        request,
        "exercise",
        view=view,
        base=f"/activity/{place}",
        storage_key=f"{desk.activity.id}-{desk.standing.member.id}-{place}",
        course=desk,
        helps=desk.is_unveiled,
        another=None,
        feedback=Markup(feedback),
        draft=desk.standing.paper.drafts.get(str(place))
        or (attempts and {"slots": attempts[-1].slots})
        or None,
    )


@router.post("/activity/{place}/draft")
async def draft(request: Request, place: int) -> dict[str, Any]:
    desk, body = await _desk(request, place), await json_body(request)
    kept = {
        "slots": slots_in(body),
        "steps": convert(body.get("steps", {}), dict[str, int]),
        "at": convert(body.get("at", 0), int),
    }
    await services_of(request).write(papers.save_draft, desk.standing.paper.id, place, kept)
    return {}


@router.post("/activity/{place}/submit")
async def submit(request: Request, place: int) -> dict[str, Any]:
    """The reply comes only once the attempt and its pending mark are on disk."""
    body, arrived = await json_body(request), time.time()
    services, desk, slots = services_of(request), await _desk(request, place), slots_in(body)
    receipt = convert(body.get("receipt"), str)[:64]
    marked = await services.lane_for(len(await request.body())).run(
        studying.mark, desk.packed, slots, language(request), desk.terms.marking()
    )
    if marked.obstacle:
        return marked.obstacle
    verdict = Verdict(marked.score, marked.codes, marked.flagged)
    try:
        attempt, used = await services.write(
            papers.record_attempt,
            desk.activity.id,
            desk.standing.member.id,
            place,
            receipt,
            slots,
            verdict,
            arrived,
        )
    except papers.AttemptRefused as refused:
        raise Refusal(409, refused.args[0]) from refused
    return {
        "stored": True,
        "score": float(Fraction(attempt.score)),
        "attempts_left": desk.terms.attempts_left(used),
    }


@router.post("/activity/{place}/{action}")
async def helping(request: Request, place: int, action: str) -> dict[str, Any]:
    desk = await _desk(request, place)
    if not desk.is_unveiled:
        raise Refusal(403, "sealed")
    return (await help_with(request, desk.packed, action))[1]
