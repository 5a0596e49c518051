// Requests to the server that sent this page.

/** Milliseconds. Tuned: a younger request is left to finish, so that a drag shows its answers. */
const STALE_AFTER = 200;
/** Milliseconds before a request's progress is shown, and between looks at it. */
const PROGRESS_EVERY = 400;

/** Gives the response, or throws an error whose message is for the user. */
async function post(name, request) {
  const body = JSON.stringify(request);
  const headers = { "Content-Type": "application/json" };
  const response = await fetch(name, { method: "POST", headers, body }).catch(() => {
    throw new Error("Standoff has stopped. Run standoff explore again, and open its new address.");
  });
  if (!response.ok) throw new Error((await response.json()).error);
  return response;
}

/** Keeps the map in step with the latest request, and drops those that it overtakes. */
class Link {
  constructor({ onUpdate, onError, onProgress }) {
    Object.assign(this, { onUpdate, onError, onProgress, running: null, waiting: null });
  }

  get isBusy() {
    return this.running !== null;
  }

  /** `view` says how to show the answer. Only a change of `state` makes a request stale. */
  ask(state, view) {
    this.waiting = { state: structuredClone(state), view };
    if (this.isBusy) this.overtake();
    else this.run();
  }

  overtake() {
    const { running, waiting } = this;
    if (!running?.isOld || !waiting) return;
    if (JSON.stringify(running.state) !== JSON.stringify(waiting.state)) this.run();
  }

  /** The server cancels whichever request was running. */
  async run() {
    const job = (this.running = this.waiting);
    this.waiting = null;
    this.watch(job);
    const outcome = await post("update", { ...job.state, ...job.view })
      .then((response) => response.json())
      .catch((error) => error);
    if (this.running !== job) return;
    this.running = null;
    // The server works on the next while this one is drawn.
    if (this.waiting) this.run();
    this.onProgress(null);
    if (outcome instanceof Error) this.onError(outcome.message, job);
    else this.onUpdate(outcome, job);
  }

  async watch(job) {
    const start = performance.now();
    const pause = (time) => new Promise((done) => setTimeout(done, time));
    await pause(STALE_AFTER);
    job.isOld = true;
    if (this.running === job) this.overtake();
    for (await pause(PROGRESS_EVERY); this.running === job; await pause(PROGRESS_EVERY)) {
      const progress = await fetch("progress").then((response) => response.json(), () => ({}));
      const seconds = (performance.now() - start) / 1000;
      if (this.running === job) this.onProgress({ ...progress, seconds, best: job.state.best });
    }
  }
}
