// Starts the page. Its imports wait until Dash has rendered the layout.

import { startControls } from "./controls/controls.js";
import { startDragging } from "./controls/dragging.js";
import { startJumps } from "./controls/jumps.js";
import { startKeys } from "./controls/keys.js";
import { startMaximise } from "./controls/maximise.js";
import { startPlay } from "./controls/play.js";
import { startSliders } from "./controls/sliders.js";
import { startZoom } from "./controls/zoom.js";
import { startEdges } from "./dialogs/edges.js";
import { startExplain } from "./dialogs/explain.js";
import { startShare } from "./dialogs/share.js";
import { startTable } from "./dialogs/table.js";
import { startValues } from "./dialogs/values.js";
import { startPlots } from "./plots/plots.js";
import { startFrames } from "./requests/frames.js";
import { startSweeps } from "./requests/sweeps.js";
import { openAddress } from "./scene/scene.js";
import { startTheme } from "./scene/theme.js";
import { startFixedHeights } from "./text/fixed-heights.js";
import { startReadouts } from "./text/readouts.js";
import { startTour } from "./text/tour.js";

// In this order, each frame lays the page out before the plots measure their room.
startTheme();
startControls();
startSliders();
startJumps();
startReadouts();
startTour();
startExplain();
startMaximise();
startFixedHeights();
startPlots();
startSweeps();
startZoom();
startDragging();
startPlay();
startTable();
startEdges();
startValues();
startShare();
startKeys();
startFrames();
openAddress();
