# canalpipe build --workflow-profile slurm
__use_yte__: true
__definitions__:
  # Snakemake lets this profile override the user's own, so see first what that one sets.
  - |
    import argparse, os, pathlib, platformdirs, yaml
    parser = argparse.ArgumentParser(add_help=False)
    parser.add_argument("--profile", action="append")
    names = parser.parse_known_args()[0].profile or [os.environ.get("SNAKEMAKE_PROFILE") or "none"]
    shelves = ".", platformdirs.user_config_dir("snakemake"), platformdirs.site_config_dir("snakemake")
    places = [pathlib.Path(shelf, name) for shelf in shelves for name in names]
    files = [file for place in places for file in [place, *place.glob("[cp]*.yaml")] if file.is_file()]
    own = {key for file in files for key in yaml.safe_load(file.read_text()) or ()}
  # The nodes share the working folder, but may not be able to write to the home folder.
  - os.environ.setdefault("XDG_CACHE_HOME", os.path.abspath(".snakemake/cache"))
  - os.environ.setdefault("MPLCONFIGDIR", os.path.abspath(".snakemake/cache/matplotlib"))

executor: slurm
?if "jobs" not in own:
  jobs: 20
?if "default-resources" not in own:
  default-resources:
    runtime: 120
scheduler: greedy
rerun-incomplete: true
nolock: true
latency-wait: 60
show-failed-logs: true
