#!/usr/bin/env bash
# Starts three nodes on this machine, with HTTP on ports 8081 to 8083. Ctrl-C stops them.
#
#   ISOBAR_DB_URL='jdbc:postgresql://127.0.0.1/isobar?user=isobar' conf/three-nodes.sh [DATA_DIR]
set -euo pipefail
: "${ISOBAR_DB_URL:?Set it to the jdbc:postgresql: URL of an existing database}"

home=$(cd "$(dirname "$0")/.." && pwd)
isobar=$home/isobar
[[ -x $isobar ]] || isobar=$home/bin/isobar
data=${1:-data}
export ISOBAR_SEED_NODES=127.0.0.1:7351,127.0.0.1:7352,127.0.0.1:7353

"$isobar" --version
pids=()
trap 'kill "${pids[@]}" 2>/dev/null; wait' INT TERM
for node in 1 2 3; do
  ISOBAR_CLUSTER_PORT=735$node "$isobar" serve --port "808$node" --data "$data/node$node" &
  pids+=($!)
  echo "node $node: http://127.0.0.1:808$node, process $!"
done
wait
