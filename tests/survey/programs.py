"""The programs of the survey, and what makes each use its contexts and then end."""
from dataclasses import dataclass, field
from pathlib import Path

INPUTS = Path(__file__).resolve().parent / "inputs"


@dataclass(frozen=True)
class Program:
    name: str
    packages: str
    # It runs in its throw-away home folder.
    command: list[str]
    variables: dict[str, str] = field(default_factory=dict)
    # From a path in the home folder to the file of INPUTS that is copied there.
    files: dict[str, str] = field(default_factory=dict)
    # What its output holds only if it did its work.
    prints: str = ""
    # For a program that cannot be told to end: the title of the window that is closed once it has been up for a while.
    close: str = ""


OBS = ".config/obs-studio"
# Each queue starts a thread. The mixer's frames go to two windows, and the last branch reads them back.
PIPELINE = """
    glvideomixer name=mixer sink_1::xpos=160 sink_1::alpha=0.5 ! video/x-raw(memory:GLMemory) ! tee name=frames
    gltestsrc num-buffers=225 ! video/x-raw(memory:GLMemory),width=320,height=240,framerate=15/1 ! glfiltercube ! mixer.
    videotestsrc num-buffers=225 pattern=ball ! video/x-raw,format=I420,width=320,height=240,framerate=15/1
        ! glupload ! glcolorconvert ! queue ! mixer.
    frames. ! queue ! glimagesink
    frames. ! queue ! gleffects effect=sepia ! glimagesink
    frames. ! queue ! gldownload ! video/x-raw ! videoconvert ! video/x-raw,format=I420 ! fakesink
"""

PROGRAMS = [
    Program("blender", "blender",
            ["blender", "--factory-startup", "-noaudio", "--window-geometry", "0", "0", "640", "480",
             "--python", str(INPUTS / "blender_steps.py")],
            prints="survey: done"),
    Program("firefox", "firefox-esr libpci3",
            ["firefox-esr", "--no-remote", "--profile", "profile", "--width", "700", "--height", "500",
             (INPUTS / "webgl.html").as_uri()],
            variables={"MOZ_CRASHREPORTER_DISABLE": "1", "MOZ_REMOTE_SETTINGS_DEVTOOLS": "1"},
            files={"profile/user.js": "firefox_user.js"},
            prints="survey: done"),
    Program("kitty", "kitty fonts-dejavu-core",
            ["kitty", "--config", "NONE", "-o", "update_check_interval=0", "--session", str(INPUTS / "kitty.session")]),
    # Its streaming plugin has no switch for the update of its list of services. The network namespace stops that.
    Program("obs", "obs-studio obs-plugins",
            ["obs", "--multi", "--disable-updater", "--disable-missing-files-check", "--studio-mode",
             "--startrecording"],
            files={f"{OBS}/global.ini": "obs_global.ini",
                   f"{OBS}/basic/profiles/survey/basic.ini": "obs_profile.ini",
                   f"{OBS}/basic/scenes/survey.json": "obs_scenes.json"},
            prints="Recording Start", close="OBS "),
    # qmlscene has the contexts of its windows share.
    Program("qtquick", "qmlscene qml-module-qtquick2 qml-module-qtquick-window2",
            ["/usr/lib/qt5/bin/qmlscene", str(INPUTS / "windows.qml")],
            variables={"QSG_RENDER_LOOP": "threaded"},
            prints="survey: done"),
    # The gears are a GtkGLArea, whose texture GTK's renderer samples in another context.
    Program("gtk4", "gtk-4-examples", ["gtk4-demo", "--run=gears"],
            variables={"GSK_RENDERER": "gl", "GTK_A11Y": "none"},
            close="Gears"),
    Program("mpv", "mpv",
            ["mpv", "--no-config", "--quiet", "--ytdl=no", "--vo=gpu", "--gpu-api=opengl", "--gpu-sw", "--opengl-pbo",
             "--gpu-dumb-mode=no", "--osd-level=3", "av://lavfi:testsrc2=size=320x240:rate=15:duration=15"],
            prints="VO: [gpu]"),
    Program("gstreamer", "gstreamer1.0-tools gstreamer1.0-gl gstreamer1.0-plugins-base",
            ["gst-launch-1.0", *PIPELINE.split()],
            prints="Got EOS"),
]
