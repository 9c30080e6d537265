#@ Dataset image
#@output Object restored

// Denoises each channel and frame with an op, which reads the Dataset's axes and calibration.
import limpid.Boundary
import limpid.Limpid
import limpid.Options

def result = Limpid.poisson(image, null, Options.defaults().boundary(Boundary.MIRROR))
result.warnings().each { println "Warning: " + it }
println "lambda = " + result.lambda()
restored = result.image()
