"""Private: sources such as `smard:2024`, fetched from their publishers and kept in a cache."""

from importlib import import_module

from wendewerk.core.errors import place
from wendewerk.data.dataset import Data
from wendewerk.data.downloads.request import is_download, parse_request

__all__ = ["download", "is_download"]


def download(source: str, *, refresh: bool = False) -> Data:
    """The series as published. `refresh` fetches them again, whatever the cache holds."""
    from wendewerk.data.downloads.client import Client

    with place(f"{source}: "):
        request = parse_request(source)
        publisher = import_module(f"{__name__}.{request.publisher.replace('-', '_')}")
        with Client(publisher.SERVICE, refresh=refresh) as client:
            data: Data = publisher.fetch(request, client)
    return data
