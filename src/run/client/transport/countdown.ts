const STEPS = 10;

/**
 * Calls `onEnd` after a time, unless the function that it returns is called first.
 *
 * Generating a large operation can keep this process from reading its sockets for seconds, and a
 * plain timer would then blame the server. This one counts steps, and such a stall costs only one
 * of them.
 */
export function startCountdown(milliseconds: number, onEnd: () => void): () => void {
  let stepsLeft = STEPS;
  const timer = setInterval(() => {
    stepsLeft--;
    if (stepsLeft > 0) {
      return;
    }
    clearInterval(timer);
    onEnd();
  }, milliseconds / STEPS);
  return () => clearInterval(timer);
}
