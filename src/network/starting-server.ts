export const POLL_INTERVAL_MS = 250;

/**
 * What a gateway answers while the server behind it starts, and what many servers answer until they
 * are ready.
 */
export const isStillStarting = (status: number): boolean => status >= 502 && status <= 504;
