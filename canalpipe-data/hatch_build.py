"""Takes the version and the tables from results/ at build time, so that git holds them once."""

from __future__ import annotations

import hashlib
import json
from pathlib import Path
from typing import Any

from hatchling.builders.hooks.plugin.interface import BuildHookInterface
from hatchling.metadata.plugin.interface import MetadataHookInterface

PACKED = "canalpipe_data/dataset"
MANIFEST = "datapackage.json"


def dataset_of(root: str) -> Path:
    """A source archive has the dataset in the package already, and a clone has it in results/."""
    for folder in (Path(root, PACKED), Path(root).parent / "results"):
        if (folder / MANIFEST).is_file():
            return folder
    raise FileNotFoundError(
        f"canalpipe-data takes its tables from results/, but there is none beside {root}. "
        "Install it from a whole clone of canalpipe."
    )


class Version(MetadataHookInterface):
    def update(self, metadata: dict[str, Any]) -> None:
        metadata["version"] = json.loads((dataset_of(self.root) / MANIFEST).read_bytes())["version"]


class Tables(BuildHookInterface):  # type: ignore[type-arg]
    def initialize(self, version: str, build_data: dict[str, Any]) -> None:
        folder = dataset_of(self.root)
        resources = json.loads((folder / MANIFEST).read_bytes())["resources"]
        hashes = {each["path"]: each["hash"] for each in resources if each["format"] == "csv"}
        for path, listed in hashes.items():
            if f"sha256:{hashlib.sha256((folder / path).read_bytes()).hexdigest()}" != listed:
                raise ValueError(f"{folder / path} is altered: it does not match {MANIFEST}.")
        # An editable install reads results/ itself.
        if folder != Path(self.root, PACKED) and version != "editable":
            files = [folder / path for path in (MANIFEST, *hashes)]
            places = {
                str(file): f"{PACKED}/{file.relative_to(folder).as_posix()}" for file in files
            }
            for name in ("LICENSE", "LICENSE-DATA"):
                places[str(folder.parent / name)] = f"canalpipe_data/{name}"
            build_data["force_include"].update(places)
