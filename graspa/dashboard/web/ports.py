"""Listening on a port, with a plain message if that fails, and saying where the page is."""

import errno
import socket


def listen(host: str, port: int, option: str = "--port") -> socket.socket:
    """Raises OSError or ValueError with one sentence. `option` is how the user chose the port."""
    if not 0 <= port <= 65535:
        raise ValueError(f"The port is {port}; give a number from 0 to 65535.")
    try:
        family = socket.AF_INET6 if ":" in host else socket.AF_INET
        return socket.create_server((host, port), family=family, backlog=2048)
    except OSError as error:
        if error.errno == errno.EADDRINUSE:
            raise OSError(f"Port {port} is already in use; choose another with {option}.") from None
        raise OSError(f"Cannot listen on {host}, port {port}: {error.strerror}.") from None


def host_and_port(host: str, port: int) -> str:
    """As a URL writes them, with an IPv6 address in brackets."""
    return f"[{host}]:{port}" if ":" in host else f"{host}:{port}"


def announce(address: tuple[str, int], prefix: str) -> None:
    """Print a URL that opens the page on this machine. `address` is from `getsockname`."""
    host, port = address[:2]
    host = {"0.0.0.0": "127.0.0.1", "::": "::1"}.get(host, host)
    print(f"GRASPA is at http://{host_and_port(host, port)}{prefix}", flush=True)
