"""Runs in Blender. Its viewports, a second window and a render job use contexts on the main thread and on workers."""
from collections.abc import Iterator

import bpy


def orbit(frames: int) -> Iterator[float]:
    for _ in range(frames):
        bpy.data.objects["Cube"].rotation_euler.z += 0.2
        yield 0.2


def steps() -> Iterator[float]:
    """Yields the seconds for which Blender's event loop is to run before the next step."""
    window = bpy.context.window_manager.windows[0]
    area = next(each for each in window.screen.areas if each.type == "VIEW_3D")
    yield from orbit(10)
    with bpy.context.temp_override(window=window, area=area):
        bpy.ops.wm.window_new()
    yield from orbit(10)

    # The render job takes the draw manager's context to its own thread while the viewports go on drawing.
    scene = bpy.context.scene
    scene.render.engine = "BLENDER_WORKBENCH"
    scene.render.resolution_percentage = 15
    bpy.context.preferences.view.render_display_type = "WINDOW"
    rendered: list[bool] = []
    bpy.app.handlers.render_complete.append(lambda *_: rendered.append(True))
    with bpy.context.temp_override(window=window, area=area):
        bpy.ops.render.render("INVOKE_DEFAULT")
    while not rendered:
        yield 0.2
    yield 1

    # EEVEE compiles its materials on a worker, in a context of its own.
    scene.render.engine = "BLENDER_EEVEE"
    scene.eevee.taa_samples = 1
    area.spaces.active.shading.type = "MATERIAL"
    yield from orbit(5)
    while bpy.app.is_job_running("SHADER_COMPILATION"):
        yield 0.2
    yield from orbit(3)

    print("survey: done", flush=True)
    bpy.context.preferences.view.use_save_prompt = False
    with bpy.context.temp_override(window=window):
        bpy.ops.wm.quit_blender()


bpy.context.preferences.view.show_splash = False
remaining = steps()
bpy.app.timers.register(lambda: next(remaining, None), first_interval=1)
