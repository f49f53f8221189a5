#!/bin/sh
# Makes sure that the system can build taracena: gfortran, a C compiler, and Python 3.11
# or newer with venv and headers. Installs what is missing where apt allows it, and
# otherwise prints the command to run.   usage: sh bootstrap.sh [PYTHON]
set -eu
python=${1:-python3}
have() { command -v "$1" >/dev/null 2>&1; }
python_has() { "$python" -c "$1" >/dev/null 2>&1; }

if ! python_has 'import sys; sys.exit(sys.version_info < (3, 11))'; then
  echo "taracena needs Python 3.11 or newer, and '$python' is not that." >&2
  echo "Name another, as in: make PYTHON=python3.12 reproduce" >&2
  exit 1
fi

missing=
# A compiler that is named is the build's to judge.
[ -n "${FC:-}" ] || have gfortran || missing="$missing gfortran"
[ -n "${CC:-}" ] || have cc || missing="$missing gcc"
python_has 'import ensurepip' || missing="$missing python3-venv"
python_has 'import os, sysconfig; os.stat(sysconfig.get_path("include") + "/Python.h")' ||
  missing="$missing python3-dev"
[ -n "$missing" ] || exit 0

sudo=
[ "$(id -u)" = 0 ] || sudo=sudo
if have apt-get && { [ -z "$sudo" ] || have sudo; }; then
  echo "Missing:$missing. Installing with: ${sudo:+sudo }apt-get install -y$missing" >&2
  $sudo apt-get update -qq || true
  # shellcheck disable=SC2086
  $sudo env DEBIAN_FRONTEND=noninteractive apt-get install -y -qq $missing \
    -o DPkg::Lock::Timeout=300 >&2 && exit 0
fi

echo "Missing:$missing. Run the line for your system, then make again:" >&2
printf '  %s\n' >&2 \
  "Debian, Ubuntu:  sudo apt install$missing" \
  "Fedora, RHEL:    sudo dnf install gcc gcc-gfortran python3-devel" \
  "macOS:           brew install gcc" \
  "conda:           conda install -c conda-forge c-compiler fortran-compiler"
exit 1
