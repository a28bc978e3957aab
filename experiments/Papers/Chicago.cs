using System.Drawing;
using System.Text.Json;
using DistributedGfl.Structured;

namespace DistributedGfl.Experiments;

/// <summary>
/// Appendix B of Yu, Yang and Zhang: fits of Chicago's burglaries beside two smoothers over the neighbours within K steps.
/// </summary>
internal static class Chicago
{
    private const int Classes = 10;

    private static readonly double[] Lambdas = [0.013, 0.024, 0.07];
    private static readonly int[] Steps = [1, 4];

    public static void Run(Notebook notebook, Dataset data, string map)
    {
        double[] rates = data.Values();
        double largest = rates.Max();
        var neighbours = data.Graph.Edges.SelectMany(edge => new[] { (edge.Source, edge.Target), (edge.Target, edge.Source) })
            .ToLookup(arc => arc.Item1, arc => arc.Item2);
        (string Name, double[] Values)[] fits =
        [
            ("data", rates),
            .. Lambdas.Select(
                lambda => ($"lambda {lambda / 2}", Solver.Solve(new Problem(data.Graph, rates, lambda / 2)).Values.ToArray())),
            .. Steps.Select(steps => ($"NN-average, K = {steps}", Smooth(steps, near => near.Average()))),
            .. Steps.Select(steps => ($"NN-max, K = {steps}", Smooth(steps, near =>
                near.CountBy(rate => Math.Ceiling(Classes * rate / largest))
                    .MaxBy(votes => (votes.Value, -votes.Key)).Key * largest / Classes))),
        ];
        notebook.Table("Chicago", "Fit", "Regions", "Median size", "Largest", "Root mean square residual");
        foreach (var (name, values) in fits[1..])
        {
            int[] sizes = [.. GapLoop.Solution(new(default, 0, 0, 0, 0, default, 1), values, values.Length, data.Graph).Regions.ToArray()
                .CountBy(region => region).Select(size => size.Value).Order()];
            notebook.Row(
                name,
                $"{sizes.Length}",
                $"{sizes[sizes.Length / 2]}",
                $"{sizes[^1]}",
                $"{Math.Sqrt(rates.Zip(values, (a, b) => (a - b) * (a - b)).Average()):F4}");
        }

        Draw(notebook, data.Ids, map, fits);

        double[] Smooth(int steps, Func<IEnumerable<double>, double> summarise) => [.. rates.Select((_, v) => summarise(
            Enumerable.Range(0, steps).Aggregate(new[] { v }, (near, _) => [.. near.Union(near.SelectMany(own => neighbours[own]))])
                .Select(own => rates[own])))];
    }

    private static void Draw(Notebook notebook, IdIndex ids, string map, (string Name, double[] Values)[] fits)
    {
        using var json = JsonDocument.Parse(File.ReadAllBytes(map));
        var areas = json.RootElement.GetProperty("features").EnumerateArray()
            .Select(feature =>
                (Vertex: ids.Find(feature.GetProperty("id").ToString()), Rings: Rings(feature.GetProperty("geometry")
                    .GetProperty("coordinates")).ToArray())).ToList();
        var points = areas.SelectMany(area => area.Rings.SelectMany(ring => ring)).ToList();
        var extent = RectangleF.FromLTRB(
            points.Min(point => point.X), points.Min(point => point.Y), points.Max(point => point.X), points.Max(point => point.Y));
        var palette = Palette.For(fits[0].Values, fits[1].Values);
        notebook.Panels("chicago-maps", new SizeF(220, 280), 4, Array.ConvertAll(fits, fit => fit.Name), (canvas, place, box) =>
        {
            foreach (var (vertex, rings) in areas.Where(area => area.Vertex >= 0))
                canvas.Shape(
                    vertex, Array.ConvertAll(rings, ring => Array.ConvertAll(ring, Place)), palette.ColourOf(fits[place].Values[vertex]));

            PointF Place(PointF point) =>
                new(
                    box.X + ((point.X - extent.X) / extent.Width * box.Width),
                    box.Bottom - ((point.Y - extent.Y) / extent.Height * box.Height));
        });
    }

    private static IEnumerable<PointF[]> Rings(JsonElement list) => list[0][0].ValueKind == JsonValueKind.Number
        ? [[.. list.EnumerateArray().Select(point => new PointF(point[0].GetSingle(), point[1].GetSingle()))]]
        : list.EnumerateArray().SelectMany(Rings);
}
