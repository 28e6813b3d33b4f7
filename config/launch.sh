# shellcheck shell=sh
# What ./spn and ./bench share: building a module when its sources have changed.
# The caller sets $root to the project's folder.
: "${root:?}"

config=$root/config
# shellcheck source=config/java.sh
. "$config/java.sh"

is_built() {
  [ -f "$built/stamp" ] || return 1
  read -r built_with <"$built/stamp"
  [ "$built_with" = "$java" ] || return 1
  set -- "$root/pom.xml" "$root/spn" "$root/spn-bom/pom.xml" "$config"
  for folder in "$root"/spn-*; do
    case $folder in
      */spn-bom | */spn-testkit | */spn-dist | */spn-it | */spn-coverage) continue ;;
      */spn-cli) [ "$module" != spn-bench ] || continue ;;
      */spn-bench | */spn-spark) [ "$folder" = "$root/$module" ] || continue ;;
    esac
    set -- "$@" "$folder/pom.xml" "$folder/src/main"
  done
  [ -z "$(find -H "$@" "$java" -newer "$built/stamp" -print)" ]
}

# One build at a time. A lock whose process is gone is taken over.
lock() {
  mkdir -p "$root/target" || fail "cannot build: $root is not writable"
  until ln -s "$$" "$root/target/lock" 2>/dev/null; do
    [ -w "$root/target" ] || fail "cannot build: $root/target is not writable"
    owner=$(readlink "$root/target/lock") && ! kill -0 "$owner" 2>/dev/null && rm -f "$root/target/lock"
    sleep 1
  done
  trap 'rm -f "$root/target/lock"' EXIT
  trap 'exit 130' INT TERM
}

# Builds $module and what it needs, and copies the jars to $built, where `mvn verify` leaves them alone.
build() {
  command -v mvn >/dev/null || fail "spn builds itself with Maven 3.8 or later: install it" 2
  echo "Building $module; this happens once, and again when the sources or the JDK change." >&2
  rm -rf "$built" "$root"/spn-*/target/quick
  mkdir -p "$built"
  # Dated from before the build, so that an edit made meanwhile causes another.
  echo "$java" >"$built/started"
  if ! (cd "$root" && mvn -B -q -Dquick -pl "$module" -am package) >"$built/build.log" 2>&1 </dev/null; then
    cat "$built/build.log" >&2
    fail "the build failed"
  fi
  cp "$root/$module"/target/quick/*.jar "$root/$module"/target/quick/lib/*.jar "$built/" || fail "the build failed"
}

# Usage: prepare MODULE [COMMAND], where the command finishes a build. Sets $built.
prepare() {
  module=$1
  built=$root/target/$module
  is_built && return
  lock
  if ! is_built; then
    build
    ${2:-true}
    mv "$built/started" "$built/stamp"
  fi
  rm -f "$root/target/lock"
  trap - EXIT INT TERM
}
