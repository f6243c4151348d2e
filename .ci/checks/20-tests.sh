# The README's test command.
npx -y bun@1.5.0 install && npx -y bun@1.5.0 test
