# Source this in bash to use a build without installing it. ENSMAP_BUILD may name another folder than build/.
ensmap_source=$(cd "$(dirname "${BASH_SOURCE[0]}")/../.." && pwd)
export ENSMAP_BUILD=${ENSMAP_BUILD:-$ensmap_source/build}
export PATH=$ENSMAP_BUILD/bin:$PATH
export CPATH=$ensmap_source/include${CPATH:+:$CPATH}
export LIBRARY_PATH=$ENSMAP_BUILD/lib${LIBRARY_PATH:+:$LIBRARY_PATH}
export LD_LIBRARY_PATH=$ENSMAP_BUILD/lib${LD_LIBRARY_PATH:+:$LD_LIBRARY_PATH}
export PYTHONPATH=$ensmap_source/bindings/python${PYTHONPATH:+:$PYTHONPATH}
unset ensmap_source
