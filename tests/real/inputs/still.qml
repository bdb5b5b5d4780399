// Three windows that never change. Each has textures, buffers, programs and a framebuffer in a context of its own.
import QtQuick 2.15
import QtQuick.Window 2.15

QtObject {
    component Still: Window {
        id: still
        width: 200; height: 150; visible: true

        Rectangle {
            id: card
            x: 15; y: 15; width: 80; height: 80; rotation: 15
            gradient: Gradient {
                GradientStop { position: 0; color: "black" }
                GradientStop { position: 1; color: "gray" }
            }
            layer.enabled: true
            Text { anchors.centerIn: parent; color: "white"; font.pixelSize: 48; text: still.title }
        }
        ShaderEffect {
            property var source: card
            x: 110; y: 60; width: 80; height: 80
        }
    }

    property list<QtObject> windows: [
        Still { title: "R"; color: "#ff0000" },
        Still { title: "G"; color: "#00ff00" },
        Still { title: "B"; color: "#0000ff" }
    ]
}
