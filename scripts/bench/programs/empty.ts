// The yardstick for start-up: it does nothing.
export {};
