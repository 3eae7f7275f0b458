"""The tool's own RSA keys."""

import secrets
import time
from dataclasses import dataclass
from functools import lru_cache
from typing import Any

import jwt
from cryptography.hazmat.primitives import serialization
from cryptography.hazmat.primitives.asymmetric import rsa

# Moodle refuses a token issued even five seconds ahead of its own clock.
BACKDATE_SECONDS = 60
LIFETIME_SECONDS = 300


@lru_cache(maxsize=8)
def _loaded(pem: str) -> rsa.RSAPrivateKey:
    key = serialization.load_pem_private_key(pem.encode(), None)
    assert isinstance(key, rsa.RSAPrivateKey)
    return key


@dataclass(frozen=True, slots=True)
class ToolKey:
    kid: str
    pem: str

    @classmethod
    def fresh(cls) -> "ToolKey":
        key = rsa.generate_private_key(public_exponent=65537, key_size=2048)
        pem = key.private_bytes(
            serialization.Encoding.PEM, serialization.PrivateFormat.PKCS8, serialization.NoEncryption()
        )
        return cls(secrets.token_hex(8), pem.decode())

    def public_jwk(self) -> dict[str, Any]:
        numbers = jwt.algorithms.RSAAlgorithm.to_jwk(_loaded(self.pem).public_key(), as_dict=True)
        return {
            "kty": "RSA",
            "n": numbers["n"],
            "e": numbers["e"],
            "kid": self.kid,
            "alg": "RS256",
            "use": "sig",
        }

    def sign(self, claims: dict[str, Any]) -> str:
        now = int(time.time())
        stamped = {"iat": now - BACKDATE_SECONDS, "exp": now + LIFETIME_SECONDS, **claims}
        return jwt.encode(stamped, _loaded(self.pem), "RS256", headers={"kid": self.kid})
