#!/bin/sh
# Installs mincut into a virtual environment of its own, and the plugin into a Neo4j.
# The image is built with this, and it serves a plain server just as well.
#
# Usage: install.sh SOURCE PREFIX NEO4J_HOME [options of `mincut plugin install`]
#   SOURCE  a checkout or a wheel of mincut
#   PREFIX  the folder of the virtual environment, such as /opt/mincut
# PYTHON names the interpreter, which the server's user must be able to run. Unset: python3.
set -eu

if [ $# -lt 3 ]; then
  echo "Usage: $0 SOURCE PREFIX NEO4J_HOME [options of \`mincut plugin install\`]" >&2
  exit 2
fi
source=$(realpath "$1") prefix=$2
shift 2

# The server's user has to read all that is installed.
umask 022
"${PYTHON:-python3}" -m venv "$prefix"
"$prefix/bin/python" -m pip install --quiet --no-cache-dir --disable-pip-version-check "$source"
"$prefix/bin/mincut" plugin install "$@"
