# actionlint, on the project's own workflows and on the one in the manual.
version=1.7.12
tools="$CI_CACHE/actionlint-$version"
if [ ! -x "$tools/bin/actionlint" ]; then
  if command -v micromamba >/dev/null; then
    micromamba create --quiet --yes --prefix "$tools" --channel conda-forge "actionlint=$version"
  else
    source .ci/system-packages.sh
    need_programs go:golang-go
    GOTOOLCHAIN=auto GOBIN="$tools/bin" go install "github.com/rhysd/actionlint/cmd/actionlint@v$version"
  fi
fi
PATH="$tools/bin:$PATH" bun test ./integration/workflows/*.test.ts
