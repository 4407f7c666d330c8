# shellcheck shell=bash
# Starts the JVM for a command. The launchers of a checkout and of the distribution both end by
# reading this file, once they have said where their jars are.
: "${launcher:?}" "${without_spark:?}" "${with_spark:?}" "${spark_options:?}" "${class_archive:?}"

java=${JAVA_HOME:+$JAVA_HOME/bin/}java
if ! command -v "$java" >/dev/null; then
  echo "prefixmill: Java was not found; install Java 17 or later, or set JAVA_HOME." >&2
  exit 1
fi

# Whether a job's arguments name only a few megabytes, all on this machine. A wrong guess costs time
# and changes no result.
is_small_job() {
  local argument previous='' kilobytes=0 size named='' store=''
  [[ -f prefixmill.toml ]] && grep -qE '^[[:space:]]*(logs|catalog|incremental|every|master)' prefixmill.toml && return 1
  for argument in "${@:2}"; do
    case $previous=$argument in
      --store=* | *=--store=*) store=${argument#--store=} ;;
      *=--config* | *=--master* | *=--every* | *=--counts* | *://* | *=table:*) return 1 ;;
      *)
        if [[ -e ${argument#--catalog=} ]]; then
          read -r size _ < <(du -skL -- "${argument#--catalog=}" 2>/dev/null) || return 1
          if [[ $argument == *.gz ]]; then size=$((5 * size)); fi
          kilobytes=$((kilobytes + size)) named=yes
        elif [[ $argument == *[*?\{[]* ]]; then
          return 1
        fi
        ;;
    esac
    ((kilobytes <= 4096)) || return 1
    previous=$argument
  done
  if [[ " $* " == *" --incremental "* ]]; then
    read -r size _ < <(du -sk -- "$store/counts" 2>/dev/null) && ((size <= 8192)) || return 1
  fi
  [[ -n $named ]]
}

# Spark and Hadoop are on the class path only for the commands that use them.
classes=$without_spark
options=(-XX:+IgnoreUnrecognizedVMOptions --sun-misc-unsafe-memory-access=allow -Dfile.encoding=UTF-8)
case ${1:-} in
  compile | trend | evaluate | report | demo)
    classes=$with_spark
    # Loading Spark's classes would otherwise cause several full collections.
    options+=("@$spark_options" -XX:+UseParallelGC -XX:MetaspaceSize=256m)
    if [[ $1 == compile || $1 == trend ]] && is_small_job "$@"; then
      # It ends before the optimizing compiler, or Spark's generated loops, would repay their work.
      options+=(-XX:TieredStopAtLevel=1 -Dspark.sql.codegen.wholeStage=false -Dspark.sql.constraintPropagation.enabled=false)
    else
      # With less inlining, the JIT compiler leaves more of a small machine to the job.
      options+=(-XX:MaxInlineLevel=8 -XX:InlineSmallCode=1000 -XX:FreqInlineSize=100)
      # It gives up at once on the libraries with which Spark plans a query, and which touch no row.
      options+=(-XX:CompileCommand=quiet)
      for library in org.codehaus.janino org.apache.xbean org.antlr jdk.internal.org.objectweb; do
        options+=("-XX:CompileCommand=MaxNodeLimit,$library.*::*,100")
      done
    fi
    if [[ -t 2 && ${TERM:-dumb} != dumb ]]; then options+=(-Dprefixmill.terminal=true); fi
    if [[ -f $class_archive ]]; then options+=("-XX:SharedArchiveFile=$class_archive" -Xlog:cds=off); fi
    ;;
  serve | route) ;;
  pin | rules | diff | publish) classes=$with_spark ;; # They use the job's checks and pages.
  query | inspect | block | unblock | unpin | rollback)
    options+=(-XX:TieredStopAtLevel=1 -XX:+UseSerialGC)
    for argument in "$@"; do
      if [[ $argument == --explain || $argument == --explain=* ]]; then classes=$with_spark; fi
    done
    ;;
  *) classes=$with_spark ;; # Help, and the advice for a mistyped command, load every command.
esac

# A store at a Hadoop URI needs them whatever the command, and a config file may name one.
needs_hadoop() {
  case $1 in
    http://* | https://* | file:*) ;;
    *://*) classes=$with_spark ;;
  esac
}
config=prefixmill.toml
previous=
for argument in "$@"; do
  case $previous=$argument in
    --store=* | *=--store=*) needs_hadoop "${argument#--store=}" ;;
    --site=* | *=--site=*) argument=${argument#--site=} && needs_hadoop "${argument#*=}" ;;
    --config=* | *=--config=*) config=${argument#--config=} ;;
  esac
  previous=$argument
done
if [[ -f $config && -r $config ]]; then
  while read -r address; do needs_hadoop "$address"; done < <(grep -oE '[[:alnum:]]+://' "$config")
  if grep -qE '^[[:space:]]*explain' "$config"; then classes=$with_spark; fi
fi
# Hadoop looks for its native library, and from Java 24 on that prints a warning.
if [[ $classes == "$with_spark" ]]; then options+=(--enable-native-access=ALL-UNNAMED); fi
classes+=${HADOOP_CONF_DIR:+:$HADOOP_CONF_DIR}${HADOOP_CLASSPATH:+:$HADOOP_CLASSPATH}

# Java decodes arguments and file names by the locale, and cron's would turn non-ASCII text into '?'.
case ${LC_ALL:-${LC_CTYPE:-${LANG:-C}}} in
  C | POSIX) export LC_ALL=C.UTF-8 ;;
esac

# The report's commands name the launcher, so that they run from any folder.
options+=("-Dprefixmill.launcher=$launcher")

read -r -a extra <<<"${PREFIXMILL_JAVA_OPTS:-}"
exec "$java" "${options[@]}" ${extra[@]+"${extra[@]}"} -cp "$classes" dev.prefixmill.cli.Main "$@"
