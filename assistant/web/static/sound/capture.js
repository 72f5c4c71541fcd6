// An audio worklet: gathers the microphone's samples into 16-bit blocks.
const BLOCK = 2048;

registerProcessor("capture", class extends AudioWorkletProcessor {
  #block = new Int16Array(BLOCK);
  #filled = 0;
  #running = true;

  constructor() {
    super();
    this.port.onmessage = () => (this.#running = false);
  }

  process([[samples]]) {
    for (const sample of samples ?? []) {
      this.#block[this.#filled++] = Math.max(-1, Math.min(1, sample)) * 32767;
      if (this.#filled === BLOCK) {
        this.port.postMessage(this.#block.buffer.slice());
        this.#filled = 0;
      }
    }
    return this.#running;
  }
});
