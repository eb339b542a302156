"""The hub's side of TLS."""

import ssl

from attrs import asdict

from linkage.config.model import Config
from linkage.errors import InputError


def server_context(config: Config) -> ssl.SSLContext | None:
    """For the FIX port. A client certificate is optional here: the Logon decides who needs one."""
    tls = config.tls
    if tls is None:
        return None
    for key, path in asdict(tls).items():
        try:
            if path:
                path.open("rb").close()
        except OSError as error:
            raise InputError(f"{config.path}: {key} in [tls]: cannot read {path}: {error.strerror}") from None
    context = ssl.SSLContext(ssl.PROTOCOL_TLS_SERVER)
    context.minimum_version = ssl.TLSVersion.TLSv1_2
    context.options |= ssl.OP_NO_RENEGOTIATION
    try:
        context.load_cert_chain(tls.certificate, tls.key, password="")
    except OSError:
        raise InputError(
            f"{config.path}: certificate and key in [tls] must be a PEM certificate and its unencrypted key"
        ) from None
    if tls.client_ca:
        try:
            context.load_verify_locations(tls.client_ca)
        except OSError:
            raise InputError(f"{config.path}: client_ca in [tls] must hold certificates in PEM") from None
        context.verify_mode = ssl.CERT_OPTIONAL
        context.verify_flags |= ssl.VERIFY_X509_PARTIAL_CHAIN  # it need not be a root
    return context
