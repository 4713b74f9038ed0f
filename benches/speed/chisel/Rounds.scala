// Edits, compiles and runs a generator over and over in one JVM, as a build server does. Prints the best seconds.
import java.io.File
import java.net.URLClassLoader

object Rounds {
  private val plugin: String =
    sys.props("java.class.path").split(File.pathSeparator).filter(_.contains("chisel-plugin")).head

  private def seconds(design: String, width: Int): Double = {
    val folder = os.temp.dir()
    val file = folder / "Merger.scala"
    os.write(file, design.replace("UInt(16.W)", s"UInt($width.W)"))
    val before = System.nanoTime()
    val flags = Array("-usejavacp", s"-Xplugin:$plugin", "-d", folder.toString)
    require(scala.tools.nsc.Main.process(flags :+ file.toString), "the design does not compile")
    val classes = new URLClassLoader(Array(folder.toIO.toURI.toURL))
    val verilog = classes.loadClass("Generator").getConstructor().newInstance().asInstanceOf[() => String]()
    val after = System.nanoTime()
    require(verilog.contains(s"[${width - 1}:0]"), "the edit does not show in the Verilog")
    (after - before) * 1e-9
  }

  def main(arguments: Array[String]): Unit = {
    val design = os.read(os.Path(arguments(0)))
    println(Seq.tabulate(arguments(1).toInt)(round => seconds(design, 17 + round)).min)
  }
}
