// Starts the page once Dash has rendered the layout.

import { startControls } from "./controls.js";
import { byId } from "./dom.js";
import { startFrames } from "./frames.js";
import { startGestures } from "./gestures.js";
import { startPlay } from "./play.js";
import { startPlots } from "./plots.js";
import { startReadouts } from "./readouts.js";
import { openAddress } from "./scene.js";
import { startShare } from "./share.js";
import { startSliders } from "./sliders.js";
import { startTable } from "./table.js";
import { startTour } from "./tour.js";

await new Promise((resolve) => {
  const look = () => (byId("page") ? resolve() : setTimeout(look, 10));
  look();
});

// In this order, each frame lays the page out before the plots measure their room.
startControls();
startSliders();
startReadouts();
startTour();
startPlots();
startGestures();
startPlay();
startTable();
startShare();
startFrames();
openAddress();
