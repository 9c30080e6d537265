package limpid.command;

import ij.ImagePlus;
import limpid.internal.command.Commands;
import limpid.internal.command.Host;
import limpid.internal.command.LimpidCommand;
import limpid.internal.option.MacroText;
import limpid.internal.report.Report;

/** A restoration command that has run with a macro's options. */
final class Run {
  final LimpidCommand command;
  final Report report;
  final ImagePlus result;

  Run(String name, ImagePlus image, String options) {
    this(name, image, null, options);
  }

  Run(String name, ImagePlus image, ImagePlus psf, String options) {
    Host host = title -> psf;
    String all = psf == null ? options : "psf=psf " + options;
    command = Commands.named(name).create(MacroText.parse(all), host);
    command.setInput("image", image);
    report = command.run(host);
    result = (ImagePlus) command.getOutput("result");
  }
}
