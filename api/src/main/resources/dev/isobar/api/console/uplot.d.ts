// The server answers ./uplot.js with uPlot, from its WebJar.
import uPlot from "uplot";

export default uPlot;
