bun run lint
bun run typecheck
bun run check:imports
bun run check:unused
if grep -n '://' bun.lock; then
  echo "bun.lock must not record download addresses."
  exit 1
fi
