#@ CommandService commands
#@ ImagePlus image
#@output ImagePlus restored

// Denoises the current image through SciJava's CommandService.
// Inputs have the macro keys in camel case: "readNoise" for read_noise.
import limpid.command.RestoreCommand

def module = commands.run(RestoreCommand, true, "image", image, "sharpness", 0.5).get()
restored = module.getOutput("result")
println "lambda = " + restored.getProp("limpid.lambda")
