"""The page's addresses."""

from collections.abc import Callable
from typing import Any

from flask import Flask, Response, abort, request, send_file, send_from_directory
from flask.typing import ResponseReturnValue
from werkzeug.exceptions import HTTPException

from tablegen.api.describing import describe, list_choices
from tablegen.api.previewing import preview
from tablegen.errors import TablegenError
from tablegen.messages import say
from tablegen.templating import TEMPLATES
from tablegen.web.forms import FieldError, Form, Language
from tablegen.web.guards import guard
from tablegen.web.jobs import LANES, Job, Jobs
from tablegen.web.rendering import render
from tablegen.web.tasks.calculating import Calculation, chosen_table
from tablegen.web.tasks.checking import Check, Copy, Report
from tablegen.web.tasks.publishing import PDF, Publication
from tablegen.web.uploads import MOST_BYTES, MOST_MEGABYTES
from tablegen.web.worker import Task, failure

_MOST_TEXT = 5_000_000  # bytes in a field: that of the accepted findings may be long


def create_app(jobs: Jobs, port: int) -> Flask:
    app = Flask(__name__, static_folder=TEMPLATES / "web" / "static")
    app.config |= {"MAX_CONTENT_LENGTH": MOST_BYTES, "MAX_FORM_MEMORY_SIZE": _MOST_TEXT}
    guard(app, port)
    _add_pages(app)
    _add_tasks(app, jobs)
    _add_outcomes(app, jobs)
    _add_errors(app)
    return app


def _lang() -> Language:
    asked = request.args.get("lang") or request.accept_languages.best_match(["en", "fr"])
    return "fr" if asked == "fr" else "en"


def _form() -> Form:
    return Form(request.form if request.method == "POST" else request.args, request.files)


def _job(jobs: Jobs, key: str) -> Job:
    return jobs.find(key) or abort(404)


def _add_pages(app: Flask) -> None:
    @app.get("/")
    def page() -> str:
        return render("page", _lang(), choices=list_choices(_lang()), limit=MOST_MEGABYTES)

    @app.get("/base.css")
    def booklet_style() -> Response:
        return send_file(TEMPLATES / "html" / "base.css")

    @app.get("/static/<name>.js")
    def script(name: str) -> Response:
        """Windows may have another type on record, under which a browser runs no module."""
        folder = TEMPLATES / "web" / "static"
        return send_from_directory(folder, f"{name}.js", mimetype="text/javascript")

    @app.get("/worksheet")
    def worksheet() -> str:
        name, units = chosen_table(_form())
        table = describe(name, units=units, lang=_lang())
        return render("worksheet", _lang(), table=table, units=units, choices=list_choices(_lang()))

    @app.get("/drawing")
    def drawing() -> Response:
        found = describe(chosen_table(_form())[0], lang=_lang())["drawing"] or abort(404)
        return Response(found["svg"], mimetype="image/svg+xml")


def _add_tasks(app: Flask, jobs: Jobs) -> None:
    def start(lane: str, task: Task) -> ResponseReturnValue:
        return {"job": jobs.start(lane, task, _lang()).order.address}, 202

    @app.post("/warm/<lane>")
    def warm(lane: str) -> ResponseReturnValue:
        jobs.warm(lane if lane in LANES else abort(404))
        return "", 204

    @app.post("/check")
    def check() -> ResponseReturnValue:
        return start("check", Check.of(_form(), jobs.new_folder()))

    @app.post("/jobs/<key>/<step>")
    def follow_check(key: str, step: str) -> ResponseReturnValue:
        steps: dict[str, Callable[[Check], Task]] = {
            "again": lambda check: check,
            "recheck": lambda check: check.revised(_form()),
            "copy": lambda check: Copy.of(check, _form()),
            "report": Report,
        }
        earlier = _job(jobs, key).order.task
        if step not in steps or not isinstance(earlier, Check):
            abort(404)
        return start("check", steps[step](earlier))

    @app.post("/publish")
    def publish() -> ResponseReturnValue:
        return start("publish", Publication.of(_form(), jobs.new_folder()))

    @app.post("/calculate")
    def calculate() -> ResponseReturnValue:
        return start("calculate", Calculation.of(_form(), jobs.new_folder()))


def _add_outcomes(app: Flask, jobs: Jobs) -> None:
    @app.get("/jobs/<key>")
    def status(key: str) -> dict[str, Any]:
        return _job(jobs, key).status

    @app.delete("/jobs/<key>")
    def cancel(key: str) -> dict[str, Any]:
        jobs.cancel(job := _job(jobs, key))
        return job.status

    @app.get("/jobs/<key>/files/<name>")
    def download(key: str, name: str) -> Response:
        """Never shown in place, since a copy of a user's HTML would then be part of this site."""
        folder, kind = _job(jobs, key).order.output, "application/octet-stream"
        return send_from_directory(folder, name, as_attachment=True, mimetype=kind)

    @app.get("/jobs/<key>/scans/<int:number>")
    def scan(key: str, number: int) -> Response:
        return send_from_directory(_job(jobs, key).order.output, f"{number}.jpg")

    @app.get("/jobs/<key>/pages/<int:number>")
    def booklet_page(key: str, number: int) -> Response:
        try:
            png = preview(_job(jobs, key).order.output / PDF, number).png
        except TablegenError:
            abort(404)
        return Response(png, mimetype="image/png")


def _add_errors(app: Flask) -> None:
    @app.errorhandler(TablegenError)
    def refused(error: TablegenError) -> ResponseReturnValue:
        field = error.field if isinstance(error, FieldError) else None
        return failure(str(error), _lang(), field), 400

    @app.errorhandler(HTTPException)
    def unanswered(error: HTTPException) -> ResponseReturnValue:
        words = {
            404: say("this is no longer here; load the page again"),
            413: say("this is larger than the page's limit of {count} MB", count=MOST_MEGABYTES),
        }
        code = error.code or 500
        return failure(words.get(code, error.description or ""), _lang()), code
