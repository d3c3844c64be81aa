#!/usr/bin/env bash
# Starts and stops a Spark Connect server on 127.0.0.1.
#
#   server.sh start FOLDER [MASTER]   prints its connection string; the default is two executor processes
#   server.sh stop FOLDER
#   server.sh venv                    prints the virtual environment, after making it if need be
#
# FOLDER holds the server's log and scratch files. SPARK_VENV names an environment that already has pyspark.
set -euo pipefail

version=4.3.0
venv=${SPARK_VENV:-${XDG_CACHE_HOME:-$HOME/.cache}/datepipe/pyspark-$version}

install() {
  if "$venv/bin/python" -c "import importlib.metadata as m; assert m.version('pyspark') == '$version'" 2>/dev/null; then
    return
  elif [[ -n ${SPARK_VENV:-} ]]; then
    echo "SPARK_VENV=$venv has no pyspark $version" >&2
    exit 1
  fi
  python3 -m venv "$venv"
  "$venv/bin/pip" install --quiet "pyspark==$version" >&2
}

start() {
  local folder=$1 master=${2:-local-cluster[2,1,1024]} home port
  install
  home=$("$venv/bin/python" -c 'import importlib.util as u; print(u.find_spec("pyspark").submodule_search_locations[0])')
  mkdir -p "$folder"
  cd "$folder"
  : >server.log
  # Job control gives the server and its executors a process group of their own.
  set -m
  SPARK_HOME=$home SPARK_LOCAL_IP=127.0.0.1 SPARK_SCALA_VERSION=2.13 SPARK_LOCAL_DIRS=$PWD \
    "$home/bin/spark-submit" --class org.apache.spark.sql.connect.service.SparkConnectServer --master "$master" \
    --conf spark.connect.grpc.binding.address=127.0.0.1 --conf spark.connect.grpc.binding.port=0 \
    --conf spark.driver.bindAddress=127.0.0.1 --conf spark.driver.host=127.0.0.1 --conf spark.ui.enabled=false \
    --conf spark.sql.shuffle.partitions=2 ${SPARK_SERVER_OPTIONS:-} </dev/null >server.log 2>&1 &
  echo $! >server.pid
  set +m
  for _ in $(seq 360); do
    port=$(sed -n 's/.*Spark Connect server started at: .*:\([0-9][0-9]*\).*/\1/p' server.log)
    if [[ -n $port ]]; then
      echo "sc://127.0.0.1:$port"
      return
    fi
    kill -0 "$(cat server.pid)" 2>/dev/null || break
    sleep 0.5
  done
  tail -n 30 server.log >&2
  stop .
  exit 1
}

stop() {
  [[ -f $1/server.pid ]] || return 0
  local group
  group=$(cat "$1/server.pid")
  kill -TERM -- "-$group" 2>/dev/null || true
  for _ in $(seq 40); do
    kill -0 -- "-$group" 2>/dev/null || break
    sleep 0.25
  done
  kill -KILL -- "-$group" 2>/dev/null || true
  rm "$1/server.pid"
}

case ${1:-} in
  start) start "${@:2}" ;;
  stop) stop "$2" ;;
  venv) install && echo "$venv" ;;
  *) sed -n '2,8s/^# \{0,1\}//p' "$0" >&2 && exit 2 ;;
esac
