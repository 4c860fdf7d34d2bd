"""An SMTP server that demands TLS and a login, and keeps each mail as a file.

Usage: mail_server.py FOLDER STARTTLS_PORT TLS_PORT. The folder holds server.pem and server.key.
"""
import signal
import ssl
import sys
from email import message_from_bytes, policy
from pathlib import Path
from time import time_ns

from aiosmtpd.controller import Controller
from aiosmtpd.smtp import AuthResult

folder = Path(sys.argv[1])


class Mailbox:
    async def handle_RCPT(self, server, session, envelope, address, options):
        if address.startswith("nobody@"):
            return "550 no such mailbox"
        envelope.rcpt_tos.append(address)
        return "250 OK"

    async def handle_DATA(self, server, session, envelope):
        mail = message_from_bytes(envelope.content, policy=policy.default)
        draft = folder / "draft"
        draft.write_text("\n".join([" ".join(envelope.rcpt_tos), mail["subject"], mail.get_content()]))
        draft.rename(folder / f"{time_ns()}.mail")
        return "250 OK"


def authenticate(server, session, envelope, mechanism, login):
    return AuthResult(success=(login.login, login.password) == (b"pool", b"letter-box"), handled=False)


tls = ssl.create_default_context(ssl.Purpose.CLIENT_AUTH)
tls.load_cert_chain(folder / "server.pem", folder / "server.key")
common = dict(hostname="127.0.0.1", authenticator=authenticate, auth_required=True)
Controller(Mailbox(), port=int(sys.argv[2]), tls_context=tls, require_starttls=True, **common).start()
Controller(Mailbox(), port=int(sys.argv[3]), ssl_context=tls, auth_require_tls=False, **common).start()
(folder / "listening").touch()
signal.pause()
