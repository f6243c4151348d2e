"""Serves a FastAPI app under /whole, and under /without-NAME the same app less the constraint NAME."""

import socket
from datetime import date, datetime
from typing import Annotated, Literal
from uuid import UUID

import uvicorn
from fastapi import Cookie, Depends, FastAPI, Form, Header, HTTPException, Path, Query
from fastapi.security import APIKeyHeader
from pydantic import BaseModel, ConfigDict, Field


def build(without: str | None) -> FastAPI:
    names = []

    def rule(name, enforced, otherwise=None):
        names.append(name)
        return otherwise if name == without else enforced

    class Room(BaseModel):
        beds: int = Field(ge=rule("minimum", 1), le=4)
        rate: float = Field(gt=rule("exclusiveMinimum", 0), lt=1000, multiple_of=rule("multipleOf", 0.5))
        balcony: rule("type", bool, object) = False

    class Card(BaseModel):
        kind: Literal["card"]
        number: str = Field(pattern=rule("pattern", r"^[0-9]{16}$"))

    class Cash(BaseModel):
        kind: Literal["cash"]
        currency: rule("const", Literal["EUR"], str)

    class Stay(BaseModel):
        model_config = ConfigDict(extra=rule("additionalProperties", "forbid", "ignore"))

        guest: str = Field(min_length=rule("minLength", 2), max_length=40)
        arrival: date = rule("required", ...)
        booked_at: datetime | None = None
        rooms: list[Room] = Field(min_length=rule("minItems", 1), max_length=rule("maxItems", 3))
        payment: Card | Cash = Field(discriminator="kind")
        wishes: dict[str, str] = Field(default={}, max_length=rule("maxProperties", 2))
        note: str | None = Field(default=None, max_length=20)

    checks_key = rule("security", True, False)

    def signed_in(key: Annotated[str | None, Depends(APIKeyHeader(name="X-Key", auto_error=False))]):
        if checks_key and key != "open-sesame":
            raise HTTPException(401)

    app = FastAPI(title="Hotel")

    @app.get("/stays")
    def list_stays(
        city: Annotated[str, Query(min_length=2, max_length=rule("maxLength", 30))],
        x_trace: Annotated[rule("format", UUID, str), Header()],
        limit: Annotated[int, Query(ge=1, le=rule("maximum", 100))] = 10,
        order: rule("enum", Literal["new", "old"], str) = "new",
        floors: Annotated[list[int] | None, Query(max_length=3)] = None,
        paid: bool | None = None,
        visits: Annotated[int | None, Cookie(ge=0)] = None,
    ):
        return []

    @app.put("/stays/{number}", dependencies=[Depends(signed_in)])
    def put_stay(number: Annotated[int, Path(ge=1)], stay: Stay):
        return {}

    @app.post("/reviews")
    def review(stars: Annotated[int, Form(ge=1, le=5)], text: Annotated[str, Form(max_length=50)] = ""):
        return {}

    app.state.rules = names
    return app


whole = build(None)
root = FastAPI()
root.mount("/whole", whole)
for name in whole.state.rules:
    root.mount(f"/without-{name}", build(name))

listener = socket.create_server(("127.0.0.1", 0))
listener.setsockopt(socket.IPPROTO_TCP, socket.TCP_NODELAY, 1)
print(f"http://127.0.0.1:{listener.getsockname()[1]}", flush=True)
uvicorn.Server(uvicorn.Config(root, log_level="warning")).run([listener])
