# The two commands that the README opens with: one generates the shop's suites, and one runs the tests.
npx -y bun@1.5.0 install
npx -y bun@1.5.0 start fixtures/shop.yaml
test -s generated/test-suites.json
npx -y bun@1.5.0 install && npx -y bun@1.5.0 test
