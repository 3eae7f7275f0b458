"""A real server and a small LMS, both on loopback. The tests and the load benchmark share them.

The LMS is lti1p3platform, an independent library, plus Moodle's habits: a query on line items, a
refusal of stale scores and of a lecturer's, and Dynamic Registration.
"""

import datetime
import html
import json
import re
import socket
import subprocess
import sys
import threading
import time
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer
from urllib.parse import parse_qsl, urlencode, urlsplit

import httpx
from cryptography.hazmat.primitives import serialization
from lti1p3platform.ltiplatform import LTI1P3PlatformConfAbstract
from lti1p3platform.message_launch import LTIAdvantageMessageLaunchAbstract
from lti1p3platform.registration import Registration
from lti1p3platform.request import Request
from sqlalchemy import select

from exgen.files.records import exercise_from
from exgen.kinds import kind_of
from exgen.lms.lti.keys import ToolKey
from exgen.web.form_slots import form_slots
from exgen.web.sign_in import COOKIE
from exgen.web.store import lecturers, personal, registry
from exgen.web.store.database import Database
from exgen.web.store.jobs import OPEN
from exgen.web.store.tables import Base
from exgen.web.store.tables.access import Secret
from exgen.web.store.tables.desk import Job

ROLE = "http://purl.imsglobal.org/vocab/lis/v2/membership#"
SCORE_SCOPE = "https://purl.imsglobal.org/spec/lti-ags/scope/score"


def wait_for(condition, seconds=60):
    deadline = time.monotonic() + seconds
    while not (result := condition()):
        assert time.monotonic() < deadline, "it never happened"
        time.sleep(0.05)
    return result


def slots_of(exercise, **changes):
    """The reference solution as a page sends it."""
    changed = {path.replace("__", "."): text for path, text in changes.items()}
    return form_slots(exercise, kind_of(exercise).solution(exercise)) | changed


class Server:
    def __init__(self, folder, database=None, workers=1):
        with socket.create_server(("127.0.0.1", 0)) as probe:
            self.port = probe.getsockname()[1]
        self.folder, self.url, self.workers = folder, f"http://127.0.0.1:{self.port}", workers
        self.database_url = database or str(folder / "exgen.db")
        self.http = httpx.Client(base_url=self.url, timeout=60, trust_env=False)
        self.start()
        self.database = Database(self.database_url)

    def start(self):
        options = ["--port", str(self.port), "--database", self.database_url, "--workers", str(self.workers)]
        with (self.folder / "server.log").open("a") as log:
            self.process = subprocess.Popen(
                [sys.executable, "-m", "exgen", "serve", *options], cwd=self.folder, stderr=log
            )
        try:
            wait_for(self._is_up)
        except BaseException:
            self.process.kill()
            raise

    def _is_up(self):
        assert self.process.poll() is None, (self.folder / "server.log").read_text()
        try:
            return self.http.get("/health").is_success
        except httpx.TransportError:
            return False

    def lecturer(self, name):
        """A client that is signed in to this lecturer's desk."""
        token = self.database.write(lecturers.sign_in, name, name)
        return httpx.Client(base_url=self.url, timeout=60, trust_env=False, cookies={COOKIE: token})

    def empty(self):
        """Forgets everything but its keys, once its jobs are over."""

        def delete_rows(session):
            for table in reversed(Base.metadata.sorted_tables):
                if table.name != Secret.__tablename__:
                    session.execute(table.delete())

        unfinished = select(Job).where(Job.state.in_(OPEN))
        wait_for(lambda: not self.database.read(lambda session: session.scalar(unfinished)))
        self.database.write(delete_rows)
        self.http.cookies.clear()

    def kill(self):
        self.process.kill()
        self.process.wait()

    def close(self):
        self.kill()
        self.http.close()
        self.database.engine.dispose()


class _Registration(Registration):
    """Parsing the private key afresh for each token would be most of a test's time."""

    def platform_encode_and_sign(self, payload, expiration=None):
        return self.encode_and_sign(payload, self.parsed_key, {"kid": self.kid}, expiration)


class _Configuration(LTI1P3PlatformConfAbstract):
    def init_platform_config(self, registration):
        self._registration = registration

    def get_registration_by_params(self):
        return self._registration


class _Request(Request):
    def build_metadata(self, request):
        return request


class _Launch(LTIAdvantageMessageLaunchAbstract):
    def render_launch_form(self, launch_data):
        return launch_data


class Lms:
    """`scores` holds each accepted score, oldest first, by line item and user."""

    def __init__(self, server):
        self.server, self.scores, self.is_down = server, {}, False
        self.ungraded = set()  # Each link with its lecturers, whatever role they have switched to.
        self.hosts = {}  # For the endpoints that are not on its own.
        self.listener = ThreadingHTTPServer(("127.0.0.1", 0), type("Handler", (_Handler,), {"lms": self}))
        self.url = f"http://127.0.0.1:{self.listener.server_port}"
        threading.Thread(target=self.listener.serve_forever, args=(0.05,), daemon=True).start()
        self.registration = _Registration().set_iss(self.url).set_client_id("client").set_deployment_id("1")
        self.registration.set_launch_url(f"{server.url}/lti/launch").set_deeplink_launch_url(
            f"{server.url}/lti/launch"
        )
        self.rotate_key()

    def close(self):
        self.listener.shutdown()
        self.listener.server_close()

    def rotate_key(self):
        self.key = ToolKey.fresh().pem
        self.registration.parsed_key = serialization.load_pem_private_key(self.key.encode(), None)
        public = self.registration.parsed_key.public_key()
        pem = public.public_bytes(serialization.Encoding.PEM, serialization.PublicFormat.SubjectPublicKeyInfo)
        self.registration.set_platform_private_key(self.key).set_platform_public_key(pem.decode())
        self.registration.kid = self.registration.get_kid()

    def configuration(self):
        return _Configuration(
            registration=self.registration.set_tool_key_set(self.server.http.get("/lti/jwks").json())
        )

    def register(self, invitation=None):
        invitation = invitation or self.server.database.write(
            registry.issue_ticket, "invitation", {"lms": self.url}, 60
        )
        return self.server.http.get(
            f"/lti/register/{invitation}", params={"openid_configuration": f"{self.url}/openid"}
        )

    def message(self, user, role="Learner", course="c1", link=None, custom=None, locale="it"):
        """The form that a browser would post to the tool; with no `link`, for Deep Linking."""
        login = self.server.http.post(
            "/lti/login", data={"iss": self.url, "client_id": "client", "login_hint": user}
        )
        asked = dict(parse_qsl(urlsplit(login.headers["location"]).query))
        return self._signed(asked, user, role, course, link, custom, locale)

    def course_page(self, user, **options):
        """The address of a page on another site, whose iframe launches the tool as a real LMS's does."""
        hint = json.dumps({"user": user, **options})
        return f"http://localhost:{self.listener.server_port}/course?{urlencode({'login_hint': hint})}"

    def page(self, path):
        """What a browser is sent, or None if the path is not for one."""
        asked = dict(parse_qsl(urlsplit(path).query))
        if path.startswith("/course"):
            login = f"{self.server.url}/lti/login?{urlencode(asked | {'iss': self.url})}"
            return f'<iframe src="{html.escape(login)}" style="width: 98vw; height: 95vh"></iframe>'
        if path.startswith("/auth"):
            return self.posting(self._signed(asked, **json.loads(asked["login_hint"])))
        return None

    def posting(self, message):
        fields = "".join(f'<input name="{key}" value="{html.escape(text)}">' for key, text in message.items())
        form = f'<form method="post" action="{self.server.url}/lti/launch">{fields}</form>'
        return f"{form}<script>document.forms[0].submit()</script>"

    def _signed(self, asked, user, role="Learner", course="c1", link=None, custom=None, locale="it"):
        launch = _Launch(
            _Request({"get_data": asked, "form_data": {}}), _Configuration(registration=self.registration)
        )
        launch.set_user_data(user, [role if "#" in role else ROLE + role], f"<{user}>")
        launch.set_launch_context_claim(course, context_title="Ricerca Operativa")
        launch.set_extra_claims({"locale": locale})
        if link and role == "Instructor":
            self.ungraded.add((link, user))
        if link:
            launch.set_resource_link_claim(link)
            launch.set_custom_parameters_claim(custom or {})
            launch.set_ags(f"{self.url}/items", f"{self.url}/items/{link}?type_id=1")
        else:
            launch.set_dl(f"{self.url}/return")
        return {key: value for key, value in launch.lti_launch().items() if key != "launch_url"}

    def launch(self, user, **options):
        reply = self.server.http.post("/lti/launch", data=self.message(user, **options))
        assert reply.status_code == 303, reply.text
        return Visitor(self.server, user, reply.headers["location"])

    def create_activity(self, link, course="c1", **fields):
        """Deep Linking from end to end. Returns the options for launching the new link."""
        form = {
            "title": "Prova",
            "kind0": "simplex",
            "mode": "graded",
            "attempts": 2,
            "solutions": "after-attempts",
        } | fields
        page = self.launch("teacher", role="Instructor", course=course).post("/lti/setup", data=form)
        token = html.unescape(re.search(r'name="JWT" value="([^"]+)"', page.text)[1])
        [self.item] = self.configuration().validate_deeplinking_resp({"JWT": token})
        return {"link": link, "custom": self.item["custom"], "course": course}

    def mark_of(self, link, user):
        """As in Moodle, where a score that is not fully graded empties the grade."""
        last = (self.scores.get((link, user)) or [{}])[-1]
        return last["scoreGiven"] if last.get("gradingProgress") == "FullyGraded" else None

    def answer(self, path, headers, body):
        if path == "/jwks":
            return 200, {"keys": self.registration.get_jwks()}
        if self.is_down:
            return 503, None
        if path == "/openid":
            names = {
                "authorization_endpoint": "auth",
                "token_endpoint": "token",
                "jwks_uri": "jwks",
                "registration_endpoint": "register",
            }
            return 200, {"issuer": self.url} | {
                key: f"{self.hosts.get(name, self.url)}/{name}" for key, name in names.items()
            }
        if path == "/register":
            self.tool = json.loads(body)
            return 200, {
                "client_id": "client",
                "https://purl.imsglobal.org/spec/lti-tool-configuration": {"deployment_id": "1"},
            }
        if path == "/token":
            return 200, self.configuration().get_access_token(dict(parse_qsl(body.decode())))
        return self._take_score(path, headers, json.loads(body)), None

    def _take_score(self, path, headers, score):
        item = re.fullmatch(r"/items/(\w+)/scores\?type_id=1", path)
        if (
            not item
            or (item[1], score["userId"]) in self.ungraded
            or headers["Content-Type"] != "application/vnd.ims.lis.v1.score+json"
            or score["gradingProgress"] not in ("FullyGraded", "PendingManual")
        ):
            return 400
        if not _Configuration(registration=self.registration).validate_token(
            headers["Authorization"].split()[1], [SCORE_SCOPE]
        ):
            return 401
        score["second"] = int(datetime.datetime.fromisoformat(score["timestamp"]).timestamp())
        earlier = self.scores.setdefault((item[1], score["userId"]), [])
        if earlier and earlier[-1]["second"] >= score["second"]:
            return 409
        earlier.append(score)
        return 200


class _Handler(BaseHTTPRequestHandler):
    def do_POST(self):
        status, reply = self.lms.answer(
            self.path, self.headers, self.rfile.read(int(self.headers.get("Content-Length", 0)))
        )
        body = json.dumps(reply).encode() if reply else b""
        self.send_response(status)
        self.send_header("Content-Length", str(len(body)))
        self.end_headers()
        self.wfile.write(body)

    def do_GET(self):
        if self.path == "/favicon.ico":
            self.send_error(404)
        elif page := self.lms.page(self.path):
            self.send_response(200)
            self.send_header("Content-Type", "text/html")
            self.end_headers()
            self.wfile.write(page.encode())
        else:
            self.do_POST()

    def log_message(self, *_):
        pass


class Visitor:
    """Somebody who has launched the tool, with the pass that it gave them."""

    def __init__(self, server, user, location):
        self.server, self.user, self.location = server, user, location
        self.query = dict(parse_qsl(urlsplit(location).query))

    def get(self, path):
        return self.server.http.get(path, params=self.query)

    def post(self, path, **options):
        return self.server.http.post(path, params=self.query, **options)

    def record(self):
        members = self.server.database.read(personal.export_data, None, self.user)["members"]
        return members[-1]

    def exercises(self):
        assert self.get("/activity/0").is_success
        return [exercise_from(tree) for tree in self.record()["papers"][-1]["exercises"]]

    def submit(self, slots, receipt, place=0):
        return self.post(f"/activity/{place}/submit", json={"slots": slots, "receipt": receipt})
