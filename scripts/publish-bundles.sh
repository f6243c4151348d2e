#!/usr/bin/env bash
# Pushes a release's bundles to origin as a tag of their own: `scripts/publish-bundles.sh FOLDER TAG`.
# Files that are attached to a release redirect to signed addresses, where Deno cannot find the types beside them.
set -euo pipefail
folder=$1
tag=$2

tree=$(
  for file in "$folder"/*.js "$folder"/*.d.ts "$folder"/LICENSES.txt; do
    printf '100644 blob %s\t%s\n' "$(git hash-object -w --no-filters "$file")" "$(basename "$file")"
  done | git mktree
)
commit=$(git -c user.name=release -c user.email=release@localhost commit-tree "$tree" -m "Publish $tag")
git push origin "$commit:refs/tags/$tag"
