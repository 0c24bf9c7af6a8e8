//! Read and write network files as they are downloaded: edge lists, Matrix Market, Pajek, GML, GraphML.
