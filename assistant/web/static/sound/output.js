// The page's sound: its alarm tones, with vibration, and a wake lock so that the screen stays on.
export const VOICE_RATE = 16000;

// Each as pitches in Hz, the seconds of one note, and the volume. They differ in rhythm, so the ear knows which it is.
const TONES = {
  emergency: [[988, 740, 988, 740, 988, 740], 0.2, 0.45],
  critical: [[880, 0, 880], 0.16, 0.25],
  warning: [[660], 0.35, 0.18],
  notice: [[523, 659], 0.18, 0.15],
  fault: [[440, 0, 440], 0.16, 0.25],
};
const FROZEN_MS = 3000;
let [context, voiceContext] = [null, null];

export const audio = () => (context ??= new AudioContext());

// Relayed voices play at their own rate, so that their pieces join without clicks.
export const voiceAudio = () => (voiceContext ??= new AudioContext({ sampleRate: VOICE_RATE }));

// iOS may leave a context "running" with its clock stopped.
function isRunning(own) {
  if (own?.state !== "running") return false;
  if (own.lastTime !== own.currentTime) Object.assign(own, { lastTime: own.currentTime, movedAt: performance.now(), askedAt: null });
  return performance.now() - own.movedAt < FROZEN_MS;
}

export const soundIsOn = () => [context, voiceContext].map(isRunning).every(Boolean);

// One that was interrupted, or has not come back when it was asked to, never will. Returns it unless it is closed now.
function unlessFrozen(own) {
  if (!own || isRunning(own)) return own;
  if (own.state === "suspended" && performance.now() - (own.askedAt ??= performance.now()) < FROZEN_MS) return own;
  own.close().catch(() => {});
  return null;
}

// Browsers allow sound only after a touch or a key.
export function turnSoundOn() {
  [context, voiceContext] = [context, voiceContext].map(unlessFrozen);
  return Promise.all([audio().resume(), voiceAudio().resume()]).catch(() => {});
}

// Safari mutes a page under the phone's silent switch unless it is one of these kinds, and only the second may record.
export function setRecording(recording) {
  if (navigator.audioSession) navigator.audioSession.type = recording ? "play-and-record" : "playback";
}

export function ring(kind) {
  const [pitches, seconds, volume] = TONES[kind];
  if (navigator.userActivation?.hasBeenActive !== false) navigator.vibrate?.(pitches.map(() => seconds * 1000));
  if (!soundIsOn()) return;
  const gain = new GainNode(context, { gain: volume });
  gain.connect(context.destination);
  pitches.forEach((frequency, at) => {
    if (!frequency) return;
    const tone = new OscillatorNode(context, { frequency, type: "triangle" });
    tone.connect(gain);
    tone.start(context.currentTime + at * seconds);
    tone.stop(context.currentTime + (at + 1) * seconds);
  });
}

export function stayAwake() {
  // The lock is lost whenever the page is hidden, and may be refused; the banner covers a sleeping screen.
  const lock = () => document.hidden || navigator.wakeLock?.request("screen").catch(() => {});
  document.addEventListener("visibilitychange", lock);
  document.addEventListener("visibilitychange", () => document.hidden || [context, voiceContext].forEach((own) => own?.resume().catch(() => {})));
  setRecording(false);
  for (const gesture of ["click", "keydown", "pointerup"]) {
    document.addEventListener(gesture, () => soundIsOn() || (turnSoundOn(), lock())); // a phone call turns it off again
  }
  lock();
}
