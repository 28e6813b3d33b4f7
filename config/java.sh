# shellcheck shell=sh
# What all Unix launchers share: finding Java, and running it. The caller sets $config to this folder.
: "${config:?}"

fail() {
  echo "$1" >&2
  exit "${2:-1}"
}

java=${JAVA_HOME:+$JAVA_HOME/bin/}java
java=$(command -v "$java") ||
  fail "spn needs Java 17 or later, and found none in ${JAVA_HOME:+JAVA_HOME=}${JAVA_HOME:-the PATH}" 2

# Java 17 cannot open a file with an accent in its name under an ASCII or a missing locale.
case $(locale charmap 2>&1) in
  *ANSI_X3.4* | *"Cannot set"*) export LC_ALL=C.UTF-8 ;;
esac

# Huge pages save many TLB misses on the large arrays.
java_options=
[ -e /sys/kernel/mm/transparent_hugepage/enabled ] && java_options=-XX:+UseTransparentHugePages
[ -t 2 ] && [ "${TERM:-dumb}" != dumb ] && java_options="$java_options -Dspn.terminal=true"

# Replaces this process with Java.
exec_java() {
  # shellcheck disable=SC2086 # Options are split into words on purpose.
  exec "$java" "@$config/jvm.options" $java_options $SPN_JAVA_OPTS "$@"
}
