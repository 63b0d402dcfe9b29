#!/bin/sh
# Source this from the top of the tree. It installs the library under a scratch prefix, makes that
# the one which builds and servers find, and puts the tests' Python tools on PATH.

IDNAPROPS_PREFIX=$PWD/target/integrations/prefix
PKG_CONFIG_PATH=$IDNAPROPS_PREFIX/lib/pkgconfig
LD_LIBRARY_PATH=$IDNAPROPS_PREFIX/lib
LUA_PATH="$IDNAPROPS_PREFIX/share/lua/5.1/?.lua;;"
PYTHONDONTWRITEBYTECODE=1
PATH=$PWD/target/integrations/venv/bin:$PATH
export IDNAPROPS_PREFIX PKG_CONFIG_PATH LD_LIBRARY_PATH LUA_PATH PYTHONDONTWRITEBYTECODE PATH

make -s install-library PREFIX="$IDNAPROPS_PREFIX"
[ -x target/integrations/venv/bin/pip ] || python3 -m venv target/integrations/venv
pip install -q --disable-pip-version-check -r integrations/tests/requirements.txt
