// Exports what Train.cs saved. The converter would leave our stages out in silence if it did not recognise them.
using System.Text;
using Hsi.ML;
using Microsoft.ML;

var ml = new MLContext();
using var file = new MemoryStream();
ml.Model.ConvertToOnnx(ml.Model.Load("model.zip", out _), ml.Data.LoadLabeledPixels("scene.hdr", "truth.tif"), file);
string graph = Encoding.Latin1.GetString(file.ToArray());

// Tensors of the unit length, the wavelets, the selection and the classifier.
string[] tensors = ["hsi.ReduceL2", "hsi.MatMul", "hsi.Gather", "hsi.Softmax"];
string[] missing = [.. tensors.Where(name => !graph.Contains(name))];
Console.WriteLine(missing.Length == 0 ? "Exported." : $"The graph lacks {string.Join(", ", missing)}.");
return missing.Length == 0 ? 0 : 1;
