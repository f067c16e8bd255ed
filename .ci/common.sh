# Sourced by the checks: the checkout, its JDK, and a scratch folder that goes when they end.
set -euo pipefail
root=$(cd "$(dirname "$0")/.." && pwd)
jdk=$(sh "$root/tools/find-jdk")

work=$(mktemp -d)
trap 'chmod -R u+w "$work"; rm -rf "$work"' EXIT

built_version() {
  sed -n 's/^version=//p' "$root/kernel/target/maven-archiver/pom.properties"
}
