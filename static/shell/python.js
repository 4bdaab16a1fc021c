// A Python worker, seen from the page. static/worker/worker.js is its other side.

const workerUrl = scriptUrl(site.worker, site.embedded);

class PythonWorker {
  #worker;
  #started;

  // Python's end is `name(post, settings)` from `module`. `receive(kind, text)` gets what it posts.
  constructor(module, name, settings, receive) {
    this.#worker = new Worker(workerUrl, { type: "module", name });
    this.#worker.onmessage = ({ data }) => receive(...data);
    this.#worker.onerror = (event) => receive("crashed", JSON.stringify(event.message ?? "The worker stopped."));
    const handOver = async (piece) => this.#worker.postMessage(["piece", await bytesOf(piece)]);
    this.#started = Promise.all(startPieces.filter((piece) => piece.name !== "scripts").map(handOver)).then(() =>
      this.#worker.postMessage(["start", { module, name, settings: settings() }]),
    );
  }

  send(kind, body) {
    this.#started.then(() => this.#worker.postMessage([kind, body]));
  }

  end() {
    this.#worker.onmessage = this.#worker.onerror = null;
    this.#worker.terminate();
  }
}
