bun run build
dist/openapi-testgen --version
