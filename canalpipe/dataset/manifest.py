"""datapackage.json: writing it, reading it, and checking a dataset against it."""

import hashlib
import json
from collections.abc import Mapping
from dataclasses import dataclass
from pathlib import Path, PurePosixPath
from typing import Any

from canalpipe.dataset import contents, schema
from canalpipe.dataset.declarations import Column
from canalpipe.errors import InputError
from canalpipe.files import sha256, write_json

PAPER = (
    "W. Just, I. Shmulevich and J. Konvalina, The number and probability of canalizing "
    "functions, Physica D 197 (2004) 211-221"
)
_MEDIA_TYPES = {
    "csv": "text/csv",
    "html": "text/html",
    "md": "text/markdown",
    "parquet": "application/vnd.apache.parquet",
    "pdf": "application/pdf",
    "png": "image/png",
    "txt": "text/plain",
}
_FIELD_TYPES = {"integer": "integer", "float": "number", "boolean": "boolean"}
_SCIENTIFIC = r"0|[1-9](\.[0-9]+)?e[+-][0-9]+"
_PATTERNS = {
    "bias": r"[01]|0\.[0-9]+|[0-9]+/[0-9]+",
    "count": r"[0-9]+",
    "probability": _SCIENTIFIC,
    "decimal": _SCIENTIFIC,
}


@dataclass(frozen=True)
class Manifest:
    """What a dataset says of itself.

    `files` maps each path to its size and SHA-256, and `keys` each table to its key's columns.
    """

    folder: Path
    version: str
    config: dict[str, Any]
    files: dict[str, tuple[int, str]]
    keys: dict[str, list[str]]

    @property
    def content_sha256(self) -> str:
        """From the hashes of its tables, so that a dataset of any release has one."""
        return content_digest({path: digest for path, (_, digest) in self.files.items()})

    @property
    def tables(self) -> list[str]:
        """The names of the tables that it lists."""
        return list(self.keys)

    def fault(self, path: str) -> str | None:
        """What is wrong with one of the files, if anything."""
        size, digest = self.files[path]
        file = self.folder / path
        if not file.is_file():
            return f"{file} is missing"
        if file.stat().st_size != size:
            return f"{file} is altered: it has {file.stat().st_size:,} bytes, not {size:,}"
        if sha256(file) != digest:
            return f"{file} is altered: its SHA-256 is not the one in {contents.MANIFEST}"
        return None

    def faults(self) -> list[str]:
        """A line for each missing or altered file."""
        return [fault for path in self.files if (fault := self.fault(path))]


def content_digest(hashes: Mapping[str, str]) -> str:
    """Given files' SHA-256 by path, that of what `sha256sum` prints for the computed CSV tables."""
    validation = schema.TABLES["validation"].path("csv")
    tables = sorted(path for path in hashes if path.endswith(".csv") and path != validation)
    listing = "".join(f"{hashes[path]}  {path}\n" for path in tables)
    return hashlib.sha256(listing.encode()).hexdigest()


def content_in(folder: Path, held: contents.Contents) -> str:
    """That digest for the files in a folder that has no manifest yet."""
    paths = (schema.TABLES[name].path("csv") for name in held.computed)
    return content_digest({path: sha256(folder / path) for path in paths})


def read_manifest(folder: Path) -> Manifest:
    """Read a dataset's manifest, or raise InputError with the reason."""
    path = folder / contents.MANIFEST
    if not path.is_file():
        raise InputError(f"{path} is missing, so {folder} is not a finished dataset.")
    try:
        package = json.loads(path.read_bytes())
        too_new = package["canalpipe"]["format"] > schema.FORMAT
        files = {
            entry["path"]: (int(entry["bytes"]), entry["hash"].removeprefix("sha256:"))
            for entry in package["resources"]
        }
        outside = any(PurePosixPath(name).is_absolute() or ".." in name for name in files)
        keys = {
            PurePosixPath(entry["path"]).stem: list(entry["schema"]["primaryKey"])
            for entry in package["resources"]
            if "schema" in entry
        }
        config = dict(package["canalpipe"]["config"])
        manifest = Manifest(folder, package["version"], config, files, keys)
        stated = package["canalpipe"].get("content_sha256", manifest.content_sha256)
    except (ValueError, LookupError, TypeError, AttributeError):
        raise InputError(f"{path} is damaged, or is not a canalpipe data package.") from None
    if too_new:
        raise InputError(f"{folder} was written by a later canalpipe; upgrade to read it.")
    if outside or not files:
        raise InputError(f"{path} is damaged: it must list files, all within {folder}.")
    if stated != manifest.content_sha256:
        raise InputError(
            f"{path} is damaged: its content_sha256 is not that of the tables it lists."
        )
    return manifest


def write_manifest(
    folder: Path,
    held: contents.Contents,
    config: dict[str, Any],
    fingerprint: str,
    recomputed: int,
) -> None:
    """Describe the files in `folder` as a Data Package (v2). `recomputed` counts exact values."""
    resources: list[dict[str, Any]] = [
        {
            "name": table.name,
            "type": "table",
            **_file(folder, table.path("csv"), table.description),
            "schema": {
                "fields": [_field(column) for column in table.columns],
                "primaryKey": [column.name for column in table.key],
            },
        }
        for table in held.tables
    ]
    resources += [
        {
            "name": f"{table.name}-parquet",
            **_file(folder, table.path("parquet"), f"The table {table.name}, as Parquet."),
            # Under the name "parquet", frictionless rejects the size and skips the hash.
            "format": "apache-parquet",
        }
        for table in held.tables
    ]
    resources += [
        {"name": path.lower().replace("/", "-"), **_file(folder, path, description)}
        for path, description in held.extras.items()
    ]
    hashes = {each["path"]: each["hash"].removeprefix("sha256:") for each in resources}
    package = {
        "$schema": "https://datapackage.org/profiles/2.0/datapackage.json",
        "name": "canalpipe",
        "title": "Exact counts and probabilities of canalizing Boolean functions",
        "version": config["version"],
        "licenses": [{"name": "CC0-1.0"}],
        "sources": [{"title": PAPER}],
        "canalpipe": {
            "format": schema.FORMAT,
            "content_sha256": content_digest(hashes),
            "config_sha256": fingerprint,
            "config": config,
            "recomputed_values": recomputed,
        },
        "resources": resources,
    }
    write_json(folder / contents.MANIFEST, package)


def _file(folder: Path, path: str, description: str) -> dict[str, Any]:
    extension = path.rpartition(".")[2]
    return {
        "path": path,
        "description": description,
        "format": extension,
        "mediatype": _MEDIA_TYPES[extension],
        "bytes": (folder / path).stat().st_size,
        "hash": f"sha256:{sha256(folder / path)}",
    }


def _field(column: Column) -> dict[str, Any]:
    field: dict[str, Any] = {
        "name": column.name,
        "type": _FIELD_TYPES.get(column.kind, "string"),
        "description": column.description,
        "canalpipe:kind": column.kind,
    }
    if column.kind in _PATTERNS:
        field["constraints"] = {
            "required": not column.may_be_empty,
            "pattern": f"({_PATTERNS[column.kind]})",
        }
    return field
