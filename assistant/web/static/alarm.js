// Sound and vibration while something needs the dispatcher, and a wake lock so that the screen stays on.
const REPEAT_MS = 2000;
let context;
let last = -Infinity;

export const audio = () => (context ??= new AudioContext());

export const soundIsOn = () => context?.state === "running";

// Browsers allow sound only after a touch or a key.
export const turnSoundOn = () => audio().resume();

export function ring(pitch) {
  if (performance.now() - last < REPEAT_MS) return;
  last = performance.now();
  if (navigator.userActivation?.hasBeenActive !== false) navigator.vibrate?.([250, 100, 250]);
  if (!soundIsOn()) return;
  const gain = new GainNode(context, { gain: 0.2 });
  gain.connect(context.destination);
  for (const delay of [0, 0.3]) {
    const tone = new OscillatorNode(context, { frequency: pitch });
    tone.connect(gain);
    tone.start(context.currentTime + delay);
    tone.stop(context.currentTime + delay + 0.18);
  }
}

export function stayAwake() {
  // The lock is lost whenever the page is hidden, and may be refused; the banner covers a sleeping screen.
  const lock = () => document.hidden || navigator.wakeLock?.request("screen").catch(() => {});
  document.addEventListener("visibilitychange", lock);
  for (const gesture of ["click", "keydown"]) {
    document.addEventListener(gesture, () => (turnSoundOn(), lock()), { once: true });
  }
  lock();
}
