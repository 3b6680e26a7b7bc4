// Gives each page `settled()`. Streamlit's own state still reads "notRunning" between a click and its run,
// so requests are watched too: one is answered once the page bears the mark of a later run.
(() => {
  const RERUN = 11, FRAGMENT = 5; // Field numbers in Streamlit's BackMsg and ClientState.

  function field(bytes, wanted) {
    let at = 0;
    const varint = () => {
      let value = 0;
      for (let scale = 1; ; scale *= 128) {
        value += (bytes[at] & 127) * scale;
        if (!(bytes[at++] & 128)) return value;
      }
    };
    while (at < bytes.length) {
      const tag = varint(), size = varint();
      if (tag % 8 !== 2) continue;
      if (tag >> 3 === wanted) return bytes.subarray(at, at + size);
      at += size;
    }
  }

  const run = () => document.querySelector(".st-key-setup [data-run]")?.dataset.run;
  let runWhenAsked;
  const send = WebSocket.prototype.send;
  WebSocket.prototype.send = function (message) {
    const request = field(message, RERUN);
    if (request && !field(request, FRAGMENT)?.length) runWhenAsked = run();
    send.call(this, message);
  };

  const awaited = () => {
    if (!run() || run() === runWhenAsked) return "the run to begin";
    if (!document.querySelector("[data-test-script-state=notRunning]")) return "the run to end";
    if (document.querySelector("[data-stale=true]")) return "old elements to go";
    if (document.querySelector("[data-testid=stSkeleton]")) return "new elements to load";
  };
  // A click becomes a request after React's next paint, and a timer.
  const turn = () => new Promise((go) => requestAnimationFrame(() => setTimeout(go)));

  window.settled = async (seconds) => {
    const deadline = performance.now() + 1000 * seconds;
    for (let calm = 0; calm < 3; calm = awaited() ? 0 : calm + 1) {
      if (performance.now() > deadline) throw new Error(`waited in vain for ${awaited()}`);
      await (awaited() ? new Promise((go) => setTimeout(go, 40)) : turn());
    }
  };
})();
