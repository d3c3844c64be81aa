#!/usr/bin/env bash
# Runs the benchmark with the peers in a virtual environment of its own. BENCH_VENV names one that already has them.
set -euo pipefail
here=$(cd "$(dirname "$0")" && pwd)
venv=${BENCH_VENV:-${XDG_CACHE_HOME:-$HOME/.cache}/datepipe/bench}
if [[ -z ${BENCH_VENV:-} ]]; then
  [[ -d $venv ]] || python3 -m venv "$venv"
  "$venv/bin/pip" install --quiet --disable-pip-version-check -r "$here/requirements.txt"
fi
exec "$venv/bin/python" "$here/report.py" "$@"
