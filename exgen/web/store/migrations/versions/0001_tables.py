"""Platforms, courses, activities, papers, attempts and the queue of marks."""

from typing import Any

import sqlalchemy as sa
from alembic import op

revision = "0001"
down_revision = None


def _required(kind: Any, *names: str) -> list[sa.Column[Any]]:
    return [sa.Column(name, kind, nullable=False) for name in names]


def _key(name: str, kind: Any) -> sa.Column[Any]:
    return sa.Column(name, kind, primary_key=True)


def _owner(name: str, table: str, kind: Any = sa.Integer, **options: Any) -> sa.Column[Any]:
    return sa.Column(name, kind, sa.ForeignKey(f"{table}.id", ondelete="CASCADE"), nullable=False, **options)


def upgrade() -> None:
    op.create_table(
        "secrets", _key("name", sa.Text), *_required(sa.Text, "value"), *_required(sa.Double, "created")
    )
    op.create_table(
        "tickets",
        _key("token", sa.Text),
        *_required(sa.JSON, "payload"),
        sa.Column("expires", sa.Double, nullable=False, index=True),
    )
    op.create_table(
        "platforms",
        _key("id", sa.Integer),
        *_required(sa.Text, "issuer", "client_id"),
        *_required(sa.JSON, "settings"),
        sa.UniqueConstraint("issuer", "client_id"),
    )
    op.create_table(
        "courses",
        _key("id", sa.Integer),
        _owner("platform_id", "platforms"),
        *_required(sa.Text, "context", "title"),
        sa.UniqueConstraint("platform_id", "context"),
        sqlite_autoincrement=True,
    )
    op.create_table(
        "members",
        _key("id", sa.Integer),
        _owner("course_id", "courses"),
        *_required(sa.Text, "subject", "name", "number"),
        *_required(sa.Boolean, "teaches"),
        sa.UniqueConstraint("course_id", "subject"),
        sqlite_autoincrement=True,
    )
    op.create_table(
        "activities",
        _key("id", sa.String(32)),
        _owner("course_id", "courses"),
        sa.Column("link", sa.Text),
        *_required(sa.Text, "seed"),
        *_required(sa.JSON, "terms"),
        sa.Column("line_item", sa.Text),
        sa.UniqueConstraint("course_id", "link"),
    )
    op.create_table(
        "papers",
        _key("id", sa.Integer),
        _owner("activity_id", "activities", sa.String(32)),
        _owner("member_id", "members", index=True),
        *_required(sa.JSON, "exercises", "drafts"),
        sa.Column("override", sa.Text),
        sa.UniqueConstraint("activity_id", "member_id"),
    )
    op.create_table(
        "seals", _key("digest", sa.Text), _owner("paper_id", "papers", primary_key=True, index=True)
    )
    op.create_table(
        "attempts",
        _key("id", sa.Integer),
        _owner("paper_id", "papers"),
        *_required(sa.Integer, "place"),
        *_required(sa.Text, "receipt", "score"),
        *_required(sa.JSON, "slots", "codes"),
        *_required(sa.Boolean, "flagged"),
        *_required(sa.Double, "created"),
        sa.UniqueConstraint("paper_id", "receipt"),
    )
    op.create_table(
        "deliveries",
        _owner("paper_id", "papers", primary_key=True, autoincrement=False),
        *_required(sa.Text, "score", "error"),
        *_required(sa.Integer, "version", "delivered", "failures"),
        sa.Column("due", sa.Double, nullable=False, index=True),
        *_required(sa.Double, "leased_until", "stamp"),
    )
