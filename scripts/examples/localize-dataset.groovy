#@ Dataset dataset
#@ File (label = "Setup file") setupFile

// Passes an ImageJ2 Dataset straight to the Java call. Run it in Fiji's script editor.
// That call sees only pixels, so the setup file must give pixelSize.

import org.offgrid.localize.Localizer
import org.offgrid.localize.SetupFile

def setup = SetupFile.read(setupFile.toPath())
def result = Localizer.localize(dataset, setup)

result.warnings().each { println "Warning: $it" }
println "${result.localizations().size()} localizations"
for (spot in result.localizations().take(5)) {
    printf("frame %d: x %.1f, y %.1f, z %.1f nm%n", spot.frame(), spot.x(), spot.y(), spot.z())
}
