namespace DistributedGfl.Formats;

/// <summary>How the weight of an edge between near points falls with their distance d.</summary>
internal enum DistanceWeights
{
    /// <summary>Every edge has the weight 1.</summary>
    None,

    /// <summary>1 / d, with d in kilometres for latitude and longitude. Coincident points count as the closest distinct pair.</summary>
    Inverse,

    /// <summary>exp(-d^2 / (2 m^2)), where m is the median of the distances between neighbours.</summary>
    Gaussian,
}

/// <summary>A position for each vertex, one after another. Degrees are longitude and then latitude.</summary>
internal sealed record PointSet(string Name, double[] Coordinates, int Dimension, bool IsDegrees)
{
    private const double EarthRadius = 6371.0088;

    public int Count => Coordinates.Length / Dimension;

    /// <summary>The columns that are named like latitude and longitude, or else x, y and perhaps z; or null.</summary>
    public static int[]? FindColumns(Table table)
    {
        int[] degrees = [Array.FindIndex(table.Columns, IsLatitude), Array.FindIndex(table.Columns, IsLongitude)],
            plane = [table.Find("x"), table.Find("y"), table.Find("z")];
        return degrees.Min() >= 0 ? degrees : plane is [>= 0, >= 0, _] ? Array.FindAll(plane, column => column >= 0) : null;
    }

    /// <summary>The first row of each vertex gives its position. Columns named like latitude and longitude are degrees.</summary>
    public static PointSet Of(TableData rows, int[] columns, ReadOptions options)
    {
        string[] names = Array.ConvertAll(columns, column => rows.Table.Columns[column]);
        int latitude = Array.FindIndex(names, IsLatitude), longitude = Array.FindIndex(names, IsLongitude);
        bool degrees = options.Degrees ?? (columns.Length == 2 && latitude >= 0 && longitude >= 0);
        if (degrees && columns.Length != 2)
            throw new InputException("--distance sphere needs two coordinates. Give --coords LATITUDE,LONGITUDE.");
        if (degrees && latitude != 1 && longitude != 0)
            columns = [columns[1], columns[0]];
        if (degrees && options.Degrees is null)
            options.Note(
                $"{rows.Table.Name}: the coordinates are read as latitude and longitude. --distance planar reads them as a plane.");
        double[] coordinates = new double[rows.VertexCount * columns.Length];
        for (int axis = 0; axis < columns.Length; axis++)
        {
            double[] cells = rows[columns[axis]];
            double limit = !degrees ? 1e100 : axis == 0 ? 360 : 90;
            for (int row = 0, next = 0; row < cells.Length; row++)
            {
                if ((rows.VertexOfRow?[row] ?? row) < next)
                    continue;
                coordinates[(next++ * columns.Length) + axis] = Math.Abs(cells[row]) <= limit ? cells[row] : throw rows.Fault(row,
                    $"the coordinate {Phrase.Quote(rows.Table.Columns[columns[axis]])} is "
                    + (double.IsNaN(cells[row])
                        ? "missing. Fill it in, or remove the row."
                        : $"{Phrase.Number(cells[row])}, beyond {Phrase.Number(limit)}. Correct it, or give --distance planar."));
            }
        }

        return new PointSet(rows.Table.Name, coordinates, columns.Length, degrees);
    }

    /// <summary>The centroid of the first feature of each vertex.</summary>
    public static PointSet Of(MapLayer map, TableData rows, ReadOptions options)
    {
        double[] coordinates = new double[2 * rows.VertexCount];
        bool fitsTheGlobe = true;
        for (int feature = map.Shapes.Length - 1; feature >= 0; feature--)
        {
            if (map.Shapes[feature]?.Centroid is not { IsEmpty: false } centre)
                throw InputException.In(map.Name, $"feature {feature + 1} has no position. Give it one, or remove it.");
            int vertex = rows.VertexOfRow?[feature] ?? feature;
            (coordinates[2 * vertex], coordinates[(2 * vertex) + 1]) = (centre.X, centre.Y);
            fitsTheGlobe &= Math.Abs(centre.X) <= 360 && Math.Abs(centre.Y) <= 90;
        }

        bool degrees = options.Degrees ?? (fitsTheGlobe && map.IsDegrees != false);
        if (options.Degrees is null)
            options.Note($"{map.Name}: the positions are read as {(degrees ? "longitude and latitude" : "points of a plane")}. "
                + "--distance chooses.");
        return new PointSet(map.Name, coordinates, 2, degrees);
    }

    /// <summary>Joins each point to its k nearest. A pair is one edge, whether one or both of its ends chose it.</summary>
    public Graph NearestGraph(int k, ReadOptions options)
    {
        if (k >= Count)
            throw InputException.In(Name, $"--graph knn:{k} needs more than {Phrase.Count(k, "point")}, and there are {Count}. "
                + "Ask for fewer neighbours.");
        Limits.RequireGraphMemory(Name, Count, (long)Count * k);
        var (targets, squares) = NearestNeighbours.Find(IsDegrees ? OnSphere() : Coordinates, IsDegrees ? 3 : Dimension, k, options);
        int[] sources = new int[targets.Length];
        for (int e = 0; e < sources.Length; e++)
            sources[e] = e / k;
        return Link(sources, targets, squares, options);
    }

    /// <summary>Joins each point after the first <paramref name="known"/> to its k nearest among those.</summary>
    public Graph NearestAmong(int known, int k, ReadOptions options)
    {
        Limits.RequireGraphMemory(Name, Count, (long)(Count - known) * k);
        var (targets, squares) = NearestNeighbours.FindAmong(IsDegrees ? OnSphere() : Coordinates, IsDegrees ? 3 : Dimension, known, k);
        int[] sources = [.. targets.Select((_, e) => known + (e / k))];
        return Link(sources, targets, squares, options);
    }

    /// <summary>The same points, each at the place that <paramref name="vertexOf"/> gives it.</summary>
    public PointSet Moved(int[]? vertexOf)
    {
        double[] moved = new double[Coordinates.Length];
        for (int point = 0; point < Count; point++)
            Array.Copy(Coordinates, point * Dimension, moved, (vertexOf?[point] ?? point) * Dimension, Dimension);
        return this with { Coordinates = moved };
    }

    private static bool IsLatitude(string name) => Heading.Key(name) is var key && (key is "lat" or "intptlat" || key.Contains("latitude"));

    private static bool IsLongitude(string name) =>
        Heading.Key(name) is var key && (key is "lon" or "lng" or "long" or "intptlon" or "intptlong" || key.Contains("longitude"));

    /// <summary>Chords of the unit sphere are in the same order as great-circle distances.</summary>
    private double[] OnSphere()
    {
        double[] points = new double[3 * Count];
        for (int i = 0; i < Count; i++)
        {
            var (east, north) = (double.SinCosPi(Coordinates[2 * i] / 180), double.SinCosPi(Coordinates[(2 * i) + 1] / 180));
            (points[3 * i], points[(3 * i) + 1], points[(3 * i) + 2]) = (north.CosPi * east.CosPi, north.CosPi * east.SinPi, north.SinPi);
        }

        return points;
    }

    private Graph Link(int[] sources, int[] targets, double[] squares, ReadOptions options) =>
        Graph.Adopt(Count, new EdgeList(sources, targets, Weigh(squares, options.DistanceWeights), sources.Length), DuplicateEdges.Max);

    private double[]? Weigh(double[] squares, DistanceWeights weights)
    {
        if (weights == DistanceWeights.None)
            return null;
        double[] distances = Array.ConvertAll(squares, square =>
            IsDegrees ? 2 * EarthRadius * Math.Asin(Math.Min(1, Math.Sqrt(square) / 2)) : Math.Sqrt(square));
        double[] positive = Array.FindAll(distances, distance => distance > 0);
        if (positive.Length == 0)
            return null;
        Array.Sort(positive);
        double least = positive[0], median = positive[(positive.Length - 1) / 2];
        return Array.ConvertAll(distances, d =>
            weights == DistanceWeights.Inverse ? 1 / Math.Max(d, least) : Math.Exp(-0.5 * (d / median) * (d / median)));
    }
}
