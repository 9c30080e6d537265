#@ Dataset image
#@output Object restored

// Denoises one plane or one z stack with an op. A Dataset is a RandomAccessibleInterval.
import limpid.Boundary
import limpid.Limpid
import limpid.Options

def result = Limpid.poisson(image, null, Options.defaults().boundary(Boundary.MIRROR))
result.warnings().each { println "Warning: " + it }
println "lambda = " + result.lambda()
restored = result.image()
