"""The names that links may hold are those that the page can show."""

import subprocess
import sys

from graspa.dashboard.scene.link_names import PLOTS, TABS, TOUR_STEPS
from graspa.dashboard.tour import STEPS
from graspa.dashboard.views import PANELS, VIEWS


def test_each_name_has_its_declaration():
    assert (TABS.keys(), {*PLOTS}, TOUR_STEPS) == (VIEWS.keys(), PANELS.keys(), len(STEPS))


def test_the_package_alone_leads_to_create_app():
    code = "import graspa, sys; graspa.dashboard.create_app; sys.exit('dash' in sys.modules)"
    assert subprocess.run([sys.executable, "-c", code]).returncode == 0
