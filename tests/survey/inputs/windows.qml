// Two windows, each with a render thread. They draw text, a layer, a shader and a canvas, and one is hidden and shown again.
import QtQuick 2.15
import QtQuick.Window 2.15

Window {
    id: first
    width: 320; height: 240; visible: true

    component Scene: Item {
        id: scene
        property int tick
        anchors.fill: parent
        NumberAnimation on tick { from: 0; to: 400; duration: 16000 }

        Rectangle {
            id: card
            width: 120; height: 120; color: "teal"; rotation: scene.tick
            layer.enabled: true
            // New characters keep the glyph cache growing.
            Text { anchors.centerIn: parent; font.pixelSize: 48; text: String.fromCharCode(0x100 + scene.tick) }
        }
        ShaderEffect {
            property var source: card
            x: 160; width: 120; height: 120
        }
        // This paints in a context and a thread of its own, and the render thread samples the result.
        Canvas {
            property int tick: scene.tick
            y: 130; width: 320; height: 100
            renderTarget: Canvas.FramebufferObject
            renderStrategy: Canvas.Threaded
            onTickChanged: requestPaint()
            onPaint: {
                var painter = getContext("2d");
                painter.fillStyle = Qt.hsla(tick / 400, 1, 0.5, 1);
                painter.fillRect(tick % width, 0, 20, height);
            }
        }
    }

    Scene {}
    Window {
        id: second
        x: 340; width: 320; height: 240; visible: true
        Scene {}
    }

    // Timers follow the animation clock, which lags when frames are slow, so the steps go by the real one.
    Timer {
        property real started: Date.now()
        interval: 100; repeat: true; running: true
        onTriggered: {
            const seconds = (Date.now() - started) / 1000;
            second.visible = seconds < 6 || seconds > 8;
            if (seconds < 15) return;
            console.log("survey: done");
            Qt.quit();
        }
    }
}
