# From the repository's root: docker build -f ops/Dockerfile -t rosman .
FROM node:22-bookworm-slim AS build
WORKDIR /app
COPY . .
RUN npm ci --ignore-scripts && npm run build && npm prune --omit=dev --ignore-scripts

FROM node:22-bookworm-slim
COPY --from=build /app/package.json /app/
COPY --from=build /app/node_modules /app/node_modules
COPY --from=build /app/migrations /app/migrations
COPY --from=build /app/dist /app/dist
RUN ln -s /app/dist/services/cli/main.js /usr/local/bin/rosman && install -d -o node -g node -m 700 /data
USER node
ENV ROSMAN_HOST=0.0.0.0 ROSMAN_DATA_DIR=/data
EXPOSE 8080 4040
ENTRYPOINT ["rosman"]
CMD ["serve"]
