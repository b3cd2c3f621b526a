__use_yte__: true
__definitions__:
  # Snakemake lets this profile override the user's own, so see first what that one sets.
  - |
    import argparse, os, pathlib, platformdirs, yaml
    parser = argparse.ArgumentParser(add_help=False)
    parser.add_argument("--profile", action="append")
    parser.add_argument("--jobs", "-j", nargs="?")
    given = parser.parse_known_args()[0]
    names = given.profile or [os.environ.get("SNAKEMAKE_PROFILE") or "none"]
    shelves = ".", platformdirs.user_config_dir("snakemake"), platformdirs.site_config_dir("snakemake")
    places = [pathlib.Path(shelf, name) for shelf in shelves for name in names]
    files = [file for place in places for file in [place, *place.glob("[cp]*.yaml")] if file.is_file()]
    own = {key for file in files for key in yaml.safe_load(file.read_text()) or ()}
  # Snakemake and matplotlib keep caches in the home folder, which a container may not allow.
  - |
    import atexit, shutil, tempfile
    try:
        tempfile.TemporaryFile(dir=platformdirs.user_cache_dir("snakemake", ensure_exists=True)).close()
    except OSError:
        os.environ["XDG_CACHE_HOME"] = os.environ["MPLCONFIGDIR"] = tempfile.mkdtemp()
        atexit.register(shutil.rmtree, os.environ["XDG_CACHE_HOME"], ignore_errors=True)
  # A container may have less memory than its host.
  - |
    import psutil
    caps = map(pathlib.Path("/sys/fs/cgroup").joinpath, ["memory.max", "memory/memory.limit_in_bytes"])
    texts = [cap.read_text().strip() for cap in caps if cap.is_file()]
    memory = min([psutil.virtual_memory().total, *(int(text) for text in texts if text.isdigit())])

?if not given.jobs and not own & {"cores", "jobs"}:
  cores: all
# Jobs run side by side only as far as the memory that they declare is there.
?if "resources" not in own:
  resources:
    mem_mb: ?memory // 10**6
scheduler: greedy
rerun-incomplete: true
# The workflow holds locks of its own, which a killed run cannot leave behind.
nolock: true
