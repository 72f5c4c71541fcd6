"""A push service on loopback, and the browsers behind it. They decrypt by RFC 8291, without the server's library."""

import base64
import json
import os
from contextlib import asynccontextmanager

from aiohttp import web
from aiohttp.test_utils import TestServer
from cryptography.hazmat.primitives import hashes
from cryptography.hazmat.primitives.asymmetric import ec, utils
from cryptography.hazmat.primitives.ciphers.aead import AESGCM
from cryptography.hazmat.primitives.kdf.hkdf import HKDF
from cryptography.hazmat.primitives.serialization import Encoding, PublicFormat


def encoded(data):
    return base64.urlsafe_b64encode(data).rstrip(b"=").decode()


def decoded(text):
    return base64.urlsafe_b64decode(text + "==")


def _point(data):
    return ec.EllipticCurvePublicKey.from_encoded_point(ec.SECP256R1(), data)


def _derived(secret, salt, info, length):
    return HKDF(hashes.SHA256(), length, salt, info).derive(secret)


def signed_claims(authorization):
    """Of a VAPID header whose signature holds, with the key that made it."""
    fields = dict(part.strip().split("=", 1) for part in authorization.removeprefix("vapid ").split(","))
    signed, _, signature = fields["t"].rpartition(".")
    r, s = (int.from_bytes(half) for half in (decoded(signature)[:32], decoded(signature)[32:]))
    _point(decoded(fields["k"])).verify(utils.encode_dss_signature(r, s), signed.encode(), ec.ECDSA(hashes.SHA256()))
    return json.loads(decoded(signed.partition(".")[2])) | {"key": fields["k"]}


class Phone:
    def __init__(self, endpoint):
        self._key, self._auth = ec.generate_private_key(ec.SECP256R1()), os.urandom(16)
        self._public = self._key.public_key().public_bytes(Encoding.X962, PublicFormat.UncompressedPoint)
        keys = {"p256dh": encoded(self._public), "auth": encoded(self._auth)}
        self.subscription = {"endpoint": endpoint, "expirationTime": None, "keys": keys}
        self.messages, self.headers = [], []
        self.status, self.reply_headers, self.attempts = 201, {}, 0

    @property
    def types(self):
        return [message["type"] for message in self.messages]

    def decrypt(self, body):
        salt, sender, sealed = body[:16], body[21 : 21 + body[20]], body[21 + body[20] :]
        shared = self._key.exchange(ec.ECDH(), _point(sender))
        secret = _derived(shared, self._auth, b"WebPush: info\0" + self._public + sender, 32)
        key = _derived(secret, salt, b"Content-Encoding: aes128gcm\0", 16)
        plain = AESGCM(key).decrypt(_derived(secret, salt, b"Content-Encoding: nonce\0", 12), sealed, None)
        assert plain.rstrip(b"\0").endswith(b"\2")
        return json.loads(plain.rstrip(b"\0")[:-1])


class PushService:
    def __init__(self):
        self.url, self._phones = "", []

    def phone(self):
        self._phones.append(Phone(f"{self.url}/push/{len(self._phones)}"))
        return self._phones[-1]

    async def subscribe(self, client, **headers):
        phone = self.phone()
        assert (await client.post("/api/v1/push", json=phone.subscription, headers=headers)).status == 204
        return phone

    async def take(self, request):
        phone, body = self._phones[int(request.match_info["number"])], await request.read()
        phone.attempts += 1
        if phone.status == 201:
            phone.headers.append(request.headers)
            phone.messages.append(phone.decrypt(body))
        return web.Response(status=phone.status, headers=phone.reply_headers)


@asynccontextmanager
async def push_service():
    service, app = PushService(), web.Application()
    app.router.add_route("*", "/push/{number}", service.take)
    async with TestServer(app) as server:
        service.url = str(server.make_url("")).rstrip("/")
        yield service
