using Hsi.ML.Serving;

Server.Create(args).Run();
