#!/usr/bin/env bash
# Makes the class-data archive from which the jobs start. It compiles the sample to learn which
# classes a job loads, and has Java store them parsed and verified. The archive suits only this Java
# and a class path that starts with this one, and Java ignores it otherwise.
set -euo pipefail
launcher=$1 sample=$2 classes=$3 archive=$4

scratch=$(mktemp -d)
trap 'rm -rf "$scratch" "$archive.$$"' EXIT
cd "$scratch"
if ! {
  : >"$archive.$$" &&
    PREFIXMILL_JAVA_OPTS="-XX:DumpLoadedClassList=loaded" \
      "$launcher" compile --store store --catalog "$sample/catalog.csv" "$sample/searches.csv" &&
    # Java 17 crashes on loading these generated classes from an archive while an agent is attached.
    grep -v 'Species_' loaded >wanted &&
    "${JAVA_HOME:+$JAVA_HOME/bin/}java" -Xshare:dump -XX:SharedClassListFile=wanted \
      -XX:SharedArchiveFile="$archive.$$" -cp "$classes"
} </dev/null >log 2>&1; then
  echo "prefixmill: the archive of classes could not be made, so jobs start more slowly: $(tail -n 1 log)" >&2
  exit 1
fi
mv -f "$archive.$$" "$archive"
