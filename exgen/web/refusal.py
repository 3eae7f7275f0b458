"""A request that the server turns down."""


class Refusal(Exception):
    """`reason` is a key under `web.refused` in the catalogue; `detail` is technical, and in English."""

    def __init__(self, status: int, reason: str, detail: str = "") -> None:
        super().__init__(status, reason, detail)
        self.status, self.reason, self.detail = status, reason, detail
