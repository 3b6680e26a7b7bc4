// What Streamlit offers no setting for. Every run of a page sends this again, and only the first acts.
if (!window.osaFrame) {
  window.osaFrame = true;

  // Streamlit adds to the history whenever the address changes, as for each tab, so that Back would stutter.
  history.pushState = (state, title, url) => {
    const isSamePage = new URL(url ?? location, location).pathname === location.pathname;
    History.prototype[isSamePage ? "replaceState" : "pushState"].call(history, state, title, url);
  };

  // A chart that changes is made anew, so a click on a room would undo the zoom that it was reached by.
  const zooms = new Map();
  const watched = new WeakSet();
  const rangesOf = ({ layout }) => ({
    "xaxis.range": [...layout.xaxis.range],
    "yaxis.range": [...layout.yaxis.range],
  });
  const keepZoom = (chart) => {
    const view = chart.layout.meta.view;
    watched.add(chart);
    if (zooms.has(view)) window.Plotly?.relayout(chart, structuredClone(zooms.get(view)));
    chart.on("plotly_relayout", (change) => {
      if (Object.keys(change).some((name) => name.includes("axis.range"))) zooms.set(view, rangesOf(chart));
    });
  };
  new MutationObserver(() => {
    for (const chart of document.getElementsByClassName("js-plotly-plot")) {
      if (chart.on && chart.layout?.meta?.view && !watched.has(chart)) keepZoom(chart);
    }
  }).observe(document.body, { childList: true, subtree: true });
}
